// What the server sends. `snapshot.rs`, `form.rs` and `view.rs` write these.

export interface Entry {
  name: string;
  summary: string;
}

export interface Listing {
  /** Changes whenever the config or one of its files is saved. */
  version: string;
  name: string;
  figures: Entry[];
  /** The figures that are only parts of others. */
  parts: string[];
  /** The kinds of which a new figure can be started. */
  kinds: Entry[];
  formats: string[];
  /** Why the config on disk cannot be used, if it cannot. */
  trouble: string | null;
}

export interface Slider {
  least: number;
  most: number;
  log: boolean;
  whole: boolean;
  /** The range that the source gives the key, if it gives one. */
  own: [number, number] | null;
}

export interface Control {
  /** The dotted key, as `--set` takes it. */
  key: string;
  name: string;
  help: string;
  input: "numbers" | "switch" | "series" | "choice" | "choices" | "text" | "formula" | "colour" | "label";
  /** The value as it would be typed; empty if the figure chooses. */
  value: string;
  /** The items of a list, or the ends of a range. */
  items: string[];
  /** The most items that the key takes. */
  limit: number;
  slider: Slider | null;
  /** The settings of a range, as TOML. */
  range: Record<string, string> | null;
  /** The value and the name of each choice. */
  choices: [string, string][];
  /** For a series, the controls of its look. */
  parts: Control[];
  /** Whether it is the menu of the unknown or of an axis. No two of a figure may have the same value. */
  isRole: boolean;
}

export interface Group {
  title: string;
  /** Whether it is about the look, and so starts folded. */
  extra: boolean;
  controls: Control[];
}

export interface Curve {
  id: string;
  /** The letter of its panel, if the figure has several. */
  panel: string | null;
  /** A lower bound is rounded down (−1), and an upper bound up (1). */
  rounding: -1 | 0 | 1;
  /** A straight line across the frame has a value on one axis only, and a heat map has a z. */
  axes: "x" | "y" | "xy" | "xyz";
  joined: boolean;
  /** The place of each on the page, in the SVG's units, and then its x, its y and any z. */
  points: number[][];
}

export interface Form {
  /** With every change, even one that is refused. */
  toml: string;
  /** The TOML that is drawn, which lacks the refused changes. */
  drawn: string;
  /** It changes when the series must be computed again. */
  computation: string;
  groups: Group[];
  /** The figures in the TOML. */
  figures: string[];
  /** The ids of the series. */
  series: string[];
  problems: Problem[];
  /** The keys of the changes that are refused, and of those to series that the figure lacks. */
  refused: string[];
  unused: string[];
  /** The figure's colours. */
  paper: string;
  ink: string;
  dark: boolean;
  /** The number of steps in which the figure builds up; 0 if it has none. */
  steps: number;
}

export interface View {
  svg: string;
  curves: Curve[];
  /** The keys that have no effect on this picture. */
  idle: string[];
  warnings: string[];
}

export interface Problem {
  key: string | null;
  message: string;
}

export interface Refusal {
  problems: Problem[];
}
