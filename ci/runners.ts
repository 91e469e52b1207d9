/** GitHub's own images, and those of the services that start a new machine for each job. */
const FRESH_MACHINE = /^(?:ubuntu|windows|macos|blacksmith|buildjet|depot|warp|ubicloud)-/i;

/** Whether these `runs-on` labels ask for a machine that no earlier job has used. */
export function isHostedRunner(labels: readonly string[]): boolean {
  return labels.length > 0 && labels.every((label) => FRESH_MACHINE.test(label));
}
