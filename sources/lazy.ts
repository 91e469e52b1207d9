/** Ends a replay that needs a module which is not loaded yet. Whoever catches it awaits `load` and starts again. */
export class NotLoaded extends Error {
  constructor(readonly load: () => Promise<void>) {
    super("a module is not loaded yet");
  }
}

/** The installed package loads its own modules at once on Node, and gives them as `ready`. */
type Loading<T> = Promise<T> & { readonly ready?: T };

/**
 * A parser or reader that is loaded only when a replay needs it. Loading is asynchronous and a replay is not, so the
 * first call of the returned function may throw `NotLoaded`. That happens once in a process for each module.
 */
export function lazy<T extends object>(load: () => Loading<T>): () => T {
  let loaded: T | undefined;
  return () => {
    if (loaded) return loaded;
    const loading = load();
    if (loading.ready) return loaded = loading.ready;
    throw new NotLoaded(async () => void (loaded = await loading));
  };
}

/** Repeats `work` until it has all the modules that it asks for. Each attempt must start afresh. */
export async function withLoading<T>(work: () => T | Promise<T>): Promise<T> {
  while (true) {
    try {
      return await work();
    } catch (error) {
      if (!(error instanceof NotLoaded)) throw error;
      await error.load();
    }
  }
}
