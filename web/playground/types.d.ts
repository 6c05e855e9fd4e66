// What the page holds, and what `src/playground` answers.

interface TextFile { name: string; text: string }

/** A program and its grammar. It is replaced, never changed. A listing has no grammar. */
interface Work {
  title: string;
  /** The shipped grammar that this one started as. Unchanged files of it are left out of links and storage. */
  base: string;
  /** The root comes first. */
  grammar: TextFile[];
  program: TextFile;
}

interface Example { id: string; group: string; title: string; base: string; program: TextFile; input?: string }
interface Catalogue { grammars: Record<string, TextFile[]>; examples: Example[] }
/** The values of the controls that a reload and a link keep. */
type Settings = Record<string, unknown>;

/** `from` and `to` count UTF-16 units. */
interface Place { text: string; file: string; line: number; column: number; from: number; to: number; quoted: string }
interface Message extends Place { severity: "error" | "warning"; help: string | null; notes: Place[] }
/** `reason` is for a failure that no message places. */
interface Failure { failed: true; reason: string | null; messages: Message[] }
type Answer<T> = (T & { failed?: undefined }) | Failure;

interface Job { grammar: TextFile[]; program: TextFile; optimise: boolean }
interface Choice { name: string; about: string; folds?: boolean }
interface Menus {
  languages: { name: string; grammar: TextFile[] }[];
  dumps: Choice[];
  dumpFormats: Choice[];
  views: Choice[];
  viewFormats: Choice[];
}
interface Opened extends TextFile { flaw: string | null; language: string | null; isForeign: boolean }
/** `results` names those of a translation, the usual one first: "text", or the extension of some code. */
interface Checked { class: string; results: string[]; why: Message | null; used: string[]; messages: Message[] }
/** For each of its lines, the line of the program that it translates. */
interface Listing { text: string; lines?: (number | null)[] }
type Stretch = [from: number, to: number, kind: string];
interface Translated { results?: Record<string, Answer<Listing>>; messages: Message[] }
type Goal = "stay" | "instruction" | "end" | { lineAfter: number | null };
interface Progress {
  state: "running" | "paused" | "waiting" | "ended" | "failed";
  output: string;
  messages: Message[];
  executed: number;
  /** The lines of the next instruction, in the listing and in the program. */
  instruction: number | null;
  line: number | null;
  stack: { gp: number; fp: number; value: string; name: string }[];
}

/** By name: a request, and its answer. */
interface Requests {
  menus: [{}, Menus];
  open: [{ files: { name: string; bytes: number[] }[] }, { files: Opened[] }];
  import: [{ files: TextFile[] }, { grammar: TextFile[]; messages: Message[] }];
  check: [{ grammar: TextFile[] }, Checked];
  view: [{ grammar: TextFile[]; name: string; format: string; from: string[] }, { text: string }];
  translate: [{ job: Job }, Translated];
  explore: [{ job: Job }, { text: string }];
  dump: [{ job: Job; name: string; format: string; lines: number[] | null; folds: boolean }, { text: string; messages: Message[] }];
  start: [{ job: Job; machine: string; hasPageLimits: boolean }, {}];
  advance: [{ goal: Goal; input: string[]; endsInput: boolean }, Progress];
}

/** All that is known of a job. */
interface Outcome {
  job: Job;
  checked: Answer<Checked> | null;
  translated: Answer<Translated> & { colours?: Stretch[] | null };
}
