// The answers of the server, as docs/api.md describes them.

type Value = string | number | boolean | null;
type Run = { from: number; to: number; step: number };
type Domain = (Value | Run)[];
type Pair = [string, Value];
type Picks = Record<string, Record<string, Value>>;
type Price = { amount: number; currency: string };
type Vector = [number, number, number];
type Colour = [number, number, number, number];

interface FamilyInfo {
  name: string;
  title: string | null;
  version: string | null;
  manufacturer: string | null;
  has_process: boolean;
  has_parameters: boolean;
}

interface BuildingElement {
  global_id: string;
  class: string;
  name: string | null;
  storey: string | null;
  width_mm: number | null;
  height_mm: number | null;
  status: "configured" | "unmet" | "skipped" | "untouched";
  family: string;
  article: string | null;
  price: Price | null;
  reasons: string[];
  notes: string[];
}

interface Project {
  id: string;
  revision: number;
  saved_as: string | null;
  files: { name: string; kind: string; faults: string[] }[];
  families: FamilyInfo[];
  faults: string[];
  picks: Picks;
  elements: BuildingElement[];
  totals: Price[];
  notes: string[];
  findings: { origin: string; name: string | null; message: string; regression: boolean }[];
}

type Row = BuildingElement & { position: number };

interface Changes {
  revision: number;
  picks: Record<string, Record<string, Value> | null>;
  elements: Row[];
  totals: Price[];
}

type Review = Pick<Project, "revision" | "notes" | "findings"> & { elements: Row[] };

interface Demands {
  family: string;
  asked: { name: string; text: string; origin: string }[];
  chosen: Pair[];
  repairs: Pair[][];
}

interface Field {
  name: string;
  title: string | null;
  role: string;
  purpose: string;
  unit: string | null;
  values: Domain;
  labels: { value: string; title: string | null; colour: Vector | null }[];
  counts_pieces: boolean;
}

interface Reply {
  ok: boolean;
  unknown?: boolean;
  chosen: Pair[];
  reasons?: string[];
  domains?: Record<string, Domain>;
  changed?: Record<string, Domain>;
  repairs?: Record<string, Value>[];
  count?: string | null;
}

interface Product {
  article: string;
  optimal: boolean;
  price: Price | null;
  values: Record<string, Value>;
  bill: { name: string; parent: string | null; item: string; title: string | null; quantity: number }[];
  solids: { colour: Vector; opacity: number; triangles: number[] }[];
}

interface Repair {
  cost: number;
  changes: Record<string, { from: Value; to: Value; unit: string | null; chain: { text: string }[] }>;
}

interface ChangeReply {
  file: string | null;
  items: { name: string; unit: string | null; value: Value }[];
  proposal?: Repair & { level: number | null; reasons: string[]; alternatives?: Repair[] };
  revisions?: string[];
  svg?: string;
  undrawn?: string;
}

interface Shape {
  /** Three numbers for a corner, three corners for a triangle. */
  corners: Float32Array;
  id?: string;
  class?: string;
  storey?: string | null;
}

/** All that undo and a link bring back. */
interface Place {
  tab: string;
  family: string | null;
  selection: string[];
  choices: Pair[];
}
