// What the explorer's scripts are given by Java, and the shapes that they share.

/** An array of numbers as "type:Base64". See Packing.java. */
type Packed = string;
type Interval = [number, number];
type Role =
  | "id"
  | "ordinal"
  | "step"
  | "key"
  | "group"
  | "variable"
  | "objective"
  | "constraint"
  | "output"
  | "violation"
  | "state"
  | "front"
  | "detail";

interface Heading {
  name: string;
  label: string;
  role: Role;
  /** Makes lower better. */
  sign: number;
  log: boolean;
  /** Where there are choices, a value is the index of one. */
  choices?: string[];
  rule?: string;
  limit?: number;
}

interface Column extends Heading {
  values: Float64Array;
}

interface MapAxis {
  name: string;
  low: number;
  high: number;
  bins: number;
}

interface Contest {
  title: string;
  measure: string;
  sign: number;
  optimum?: number;
  entrants: { name: string; runs: { spent: number; times: Packed; values: Packed }[] }[];
}

interface Payload {
  name: string;
  notes: string[];
  /** The rows before thinning. */
  total: number;
  noun: string;
  columns: { heading: Heading; values: Packed }[];
  /** The start of the Java call that finds rows by their keys, or else by their ids. */
  call: string;
  series: { key: string; steps: Packed; values: Packed }[];
  centers: { step: number; values: Packed }[];
  features: MapAxis[];
  contests: Contest[];
  /** Names a running search, whose messages are numbered. */
  channel?: string;
  sequence: number;
  running: boolean;
}

/** Lets a range of numbers or some choices pass, and perhaps rows that have no value. */
interface Filter {
  low: number;
  high: number;
  missing?: boolean;
  names?: string[];
}

interface Pen {
  dot(x: number, y: number, radius: number, colour: string, state: number): void;
  line(xs: number[], ys: number[], colour: string, opacity: number, dashed: boolean): void;
  box(x: number, y: number, width: number, height: number, colour: string): void;
}

/** Where the outputs of one running search meet. See ExplorerFeed.java. */
interface Mailbox {
  letters: Payload[];
  deliver?: () => void;
  adopt?: (host: HTMLElement, payload: Payload) => void;
}

declare var evobookMailboxes: Record<string, Mailbox> | undefined;

type Dataset = ReturnType<typeof import("./src/main/resources/dev/evobook/explore/data.js").dataset>;
type Model = import("./src/main/resources/dev/evobook/explore/model.js").Model;
type Ruler = ReturnType<typeof import("./src/main/resources/dev/evobook/explore/scales.js").ruler>;
type Plot = ReturnType<typeof import("./src/main/resources/dev/evobook/explore/plot.js").plot>;
type Stage = ReturnType<typeof import("./src/main/resources/dev/evobook/explore/stage.js").stage>;
type Tip = ReturnType<typeof import("./src/main/resources/dev/evobook/explore/dom.js").tooltip>;
type Child = Node | string | false | null | undefined;
