// What the server sends. `view.rs` and `controls.rs` write these.

export interface Listing {
  /** Changes whenever the config or one of its files is saved. */
  version: number;
  name: string;
  figures: { name: string; summary: string }[];
  formats: string[];
  /** Why the config on disk cannot be used, if it cannot. */
  trouble: string | null;
}

export interface Slider {
  least: number;
  most: number;
  log: boolean;
  whole: boolean;
}

export interface Control {
  /** The dotted key, as `--set` takes it. */
  key: string;
  name: string;
  help: string;
  input: "numbers" | "switch" | "choice" | "label" | "text" | "series";
  /** The value as it would be typed; empty if the figure chooses. */
  value: string;
  /** For numbers: the most that it takes, their slider, and the value as a list or a range. */
  limit: number;
  slider: Slider | null;
  numbers: number[];
  range: Record<string, string> | null;
  choices: string[];
}

export interface Group {
  title: string;
  /** Whether it is about the look, and so starts folded. */
  extra: boolean;
  controls: Control[];
}

export interface Curve {
  id: string;
  /** A straight line across the frame has a value on one axis only. */
  axes: "x" | "y" | "xy";
  joined: boolean;
  /** The place of each on the page, in the SVG's units, and then its x and y. */
  points: [number, number, number, number][];
}

export interface View {
  svg: string;
  /** Whether it is meant for a dark page. */
  dark: boolean;
  toml: string;
  groups: Group[];
  curves: Curve[];
  warnings: string[];
}

export interface Problem {
  key: string | null;
  message: string;
}

export interface Refusal {
  problems: Problem[];
}
