import { type CST, isAlias, isMap, isScalar, isSeq, parseAllDocuments, type ParsedNode, type Scalar } from "yaml";
import { Depth, LimitError, LIMITS } from "../../text/limits.ts";
import type { SourceFile, Span } from "../../text/source.ts";
import { Word } from "../../text/word.ts";
import { IGNORE_MARK, type Reading } from "../reading.ts";
import { scalarWord } from "./scalar.ts";

const NO_ENTRIES: ReadonlyMap<string, Yaml> = new Map();

/** A YAML value with its aliases and merge keys resolved. Asking it for what it doesn't have gives nothing. */
export class Yaml {
  /** How many nodes it would have if each alias were written out. */
  readonly size: number;
  #word?: Word;

  constructor(
    /** Of a map's value, this starts at the key. */
    readonly span: Span,
    private readonly content: {
      scalar?: Scalar.Parsed;
      /** The text of a scalar that a template's parameters were filled into. */
      word?: Word;
      items?: readonly Yaml[];
      entries?: ReadonlyMap<string, Yaml>;
      tag?: string;
      isFlow?: boolean;
      /** It has an anchor, so other places may use it too. */
      isShared?: boolean;
      /** The places that brought it in from another file, outermost first. */
      via?: readonly Span[];
    },
  ) {
    this.size = content.scalar ? 1 : this.children.reduce((size, child) => size + child.size, 1);
  }

  get tag(): string | undefined {
    return this.content.tag;
  }

  get isFlow(): boolean {
    return this.content.isFlow ?? false;
  }

  get isShared(): boolean {
    return this.content.isShared ?? false;
  }

  /** Its first line, which holds its key: a short place to point at. */
  get keySpan(): Span {
    const { file, start, end } = this.span;
    const lineEnd = file.text.indexOf("\n", start);
    return { file, start, end: lineEnd < 0 ? end : Math.min(end, lineEnd) };
  }

  get via(): readonly Span[] {
    return this.content.via ?? [];
  }

  get isList(): boolean {
    return this.content.items !== undefined;
  }

  get entries(): ReadonlyMap<string, Yaml> {
    return this.content.entries ?? NO_ENTRIES;
  }

  get children(): readonly Yaml[] {
    return this.content.items ?? [...this.entries.values()];
  }

  /** A list's items, or the value as the only item. */
  get items(): readonly Yaml[] {
    return this.content.items ?? [this];
  }

  get text(): string | undefined {
    return this.content.scalar?.source ?? this.content.word?.text;
  }

  get word(): Word | undefined {
    const { scalar, word } = this.content;
    return this.#word ??= scalar ? scalarWord(scalar, this.span.file) : word;
  }

  /** The value at a path of keys, joined by dots. */
  get(path: string): Yaml | undefined {
    const dot = path.indexOf(".");
    return dot < 0 ? this.entries.get(path) : this.entries.get(path.slice(0, dot))?.get(path.slice(dot + 1));
  }

  /** The texts of a scalar, or of a list of them. */
  texts(path: string): string[] {
    return this.get(path)?.items.flatMap((item) => item.text || []) ?? [];
  }

  /** Every value at a path in which `*` is any key or item, with the values on the way to it. */
  select(path: string): Yaml[][] {
    return path.split(".").reduce<Yaml[][]>((trails, key) =>
      trails.flatMap((trail) => {
        const last = trail.at(-1)!;
        return (key === "*" ? last.children : [last.entries.get(key) ?? []].flat()).map((next) => [...trail, next]);
      }), [[this]]);
  }

  /** The key under which this map holds a value. */
  keyOf(value: Yaml | undefined): string | undefined {
    return [...this.entries].find(([, one]) => one === value)?.[0];
  }

  /** What this list of keys leads to in a document, as with GitLab's `!reference [.job, script]`. */
  targetIn(document: Yaml): Yaml | undefined {
    return this.items.reduce<Yaml | undefined>((node, key) => node?.entries.get(key.text ?? ""), document);
  }

  startingAt(start: number): Yaml {
    return new Yaml({ ...this.span, start: Math.min(start, this.span.start) }, this.content);
  }

  /** The same value, brought in from another file by what stands at `span`. */
  broughtBy(span: Span): Yaml {
    return new Yaml(this.span, { ...this.content, via: [span, ...this.via] });
  }

  /** The same map or list with other contents. */
  holding(contents: readonly Yaml[] | ReadonlyMap<string, Yaml>): Yaml {
    const { tag, via, isFlow, isShared } = this.content;
    const marks = { tag, via, isFlow, isShared };
    return new Yaml(this.span, "get" in contents ? { ...marks, entries: contents } : { ...marks, items: contents });
  }

  /** The same map with only some of its keys. */
  keeping(isKept: (key: string) => boolean): Yaml {
    return this.holding(new Map([...this.entries].filter(([key]) => isKept(key))));
  }

  /** A map with another's entries beneath its own, merged at every depth. */
  over(base: Yaml): Yaml {
    if (!this.content.entries || !base.content.entries) return this;
    const entries = new Map(base.entries);
    for (const [key, value] of this.entries) entries.set(key, entries.has(key) ? value.over(entries.get(key)!) : value);
    return this.holding(entries);
  }
}

/** The documents of a file. After a syntax error, they hold whatever could be parsed. */
export function parseYaml(
  file: SourceFile,
  reading: Reading,
): { documents: Yaml[]; error?: { offset: number; reason: string } } {
  const parsed = [
    ...parseAllDocuments(file.text, {
      schema: "failsafe",
      resolveKnownTags: false,
      uniqueKeys: false,
      prettyErrors: false,
      keepSourceTokens: true,
    }),
  ];
  const builder = new TreeBuilder(file);
  const documents = parsed.flatMap(({ contents }) => contents ? builder.build(contents) : []);
  if (documents.some((document) => document.size > LIMITS.yamlNodes)) {
    throw new LimitError("the number of YAML nodes, with aliases written out,", LIMITS.yamlNodes);
  }
  reading.findComments(
    Word.at(file),
    /(?<=^|\s)#/g,
    (offset) => builder.marked.some(([from, to]) => from <= offset && offset < to),
  );
  const error = parsed.flatMap((document) => document.errors)[0];
  if (error?.code === "RESOURCE_EXHAUSTION") throw new LimitError("the depth of nesting", LIMITS.nesting);
  return { documents, error: error ? { offset: error.pos[0], reason: error.message } : builder.error };
}

class TreeBuilder {
  /** The scalars that hold an ignore mark as their own text, where it is no YAML comment. */
  readonly marked: [number, number][] = [];
  error?: { offset: number; reason: string };
  readonly #anchors = new Map<string, Yaml>();
  readonly #depth = new Depth();

  constructor(readonly file: SourceFile) {}

  /** The parser counts the line break after a block as a part of it. */
  #spanOf({ range: [start, end] }: ParsedNode): Span {
    while (end > start && this.file.text[end - 1] === "\n") end--;
    return { file: this.file, start, end };
  }

  build(node: ParsedNode): Yaml {
    const span = this.#spanOf(node);
    if (isAlias(node)) {
      const target = this.#anchors.get(node.source);
      if (!target) this.error ??= { offset: span.start, reason: `the alias *${node.source} has no anchor before it` };
      return target ?? new Yaml(span, {});
    }
    const built = this.#depth.within(() =>
      new Yaml(span, { ...this.#content(node), tag: node.tag, isShared: node.anchor !== undefined })
    );
    if (node.anchor) this.#anchors.set(node.anchor, built);
    return built;
  }

  #content(node: ParsedNode): ConstructorParameters<typeof Yaml>[1] {
    if (isSeq(node)) return { items: node.items.map((item) => this.build(item)) };
    if (isScalar(node)) {
      const token: CST.Token | undefined = node.srcToken;
      const bodyLength = token?.type === "block-scalar" ? token.source.length : node.range[1] - node.range[0];
      if (node.source.includes(IGNORE_MARK)) this.marked.push([node.range[1] - bodyLength, node.range[1]]);
      return { scalar: node };
    }
    const entries = new Map<string, Yaml>();
    for (const { key, value } of isMap(node) ? node.items : []) {
      const name = key ? this.build(key).text ?? "" : "";
      const built = value
        ? this.build(value)
        : new Yaml({ file: this.file, start: node.range[0], end: node.range[0] }, {});
      if (name !== "<<") entries.set(name, isAlias(value) || !key ? built : built.startingAt(key.range[0]));
      else mergeInto(entries, built);
    }
    return { entries, isFlow: isMap(node) && node.flow };
  }
}

/** A merge key adds the entries of one map or of several, where the key isn't taken. */
function mergeInto(entries: Map<string, Yaml>, maps: Yaml): void {
  for (const [key, value] of maps.items.flatMap((map) => [...map.entries])) {
    if (!entries.has(key)) entries.set(key, value);
  }
}
