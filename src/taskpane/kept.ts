// What the pane remembers, in this browser only: for each model, its contract and what was asked of it.
import { useEffect, useMemo, useRef, useState } from "react";
import type { Model } from "../terms/model";
import { readModel } from "../terms/vocabulary";
import type { SweepInput } from "./charts/sweep";
import { draftOf, EMPTY, exampleDraft, isEmpty, withFields, type Draft, type Field } from "./draft";
import { groupOf } from "./groups";

const KEY = "ul-pane";
const VERSION = 1;
/** A browser keeps about 5 MB for an address, which the playground's sheets need too. */
const MOST_KEPT_CELLS = 20_000;
/** No term takes this, so the field shows an error until the range is given again. */
const NOT_KEPT = "too large to keep: select it again";

/** What is not set follows the contract. */
export interface Choices {
  fair?: string;
  chart?: string;
  output?: string;
  sweeps?: (SweepInput | null)[];
  columns?: string[];
}

interface State {
  model: string;
  byModel: Record<string, (Omit<Draft, "model"> & { choices: Choices }) | undefined>;
}

export interface Kept {
  draft: Draft;
  choices: Choices;
  /** Also turns to the draft's model. With `from`, it does nothing if the user has changed that draft meanwhile. */
  setDraft(draft: Draft, from?: Draft): void;
  choose(choices: Choices): void;
  chooseModel(model: Model): void;
}

function draftIn({ byModel }: State, model: Model): Draft {
  const kept = byModel[model.name];
  return kept ? draftOf(model, ({ name }) => kept.fields[name] ?? EMPTY, kept.homes) : exampleDraft(model);
}

function restored(): State {
  try {
    const { version, state } = JSON.parse(localStorage.getItem(KEY) ?? "{}") as {
      version?: number;
      state: State;
    };
    const isWhole = Object.entries(state.byModel).every(([name, kept]) =>
      Object.values(draftIn(state, readModel(name)).fields).every(
        ({ value }) => value.length >= 0 && kept?.homes.length !== undefined && kept.choices,
      ),
    );
    if (version === VERSION && isWhole && readModel(state.model)) return state;
  } catch {
    // Nothing readable is kept, and the form shows the sample as such.
  }
  return { model: "unit-linked", byModel: {} };
}

/** False if the browser will not keep it. */
function keep(state: State): boolean {
  const light = (key: string, entry: unknown): unknown => {
    const { value } = (entry ?? {}) as Partial<Field>;
    const isLarge = key !== "" && Array.isArray(value) && value.length * value[0].length > MOST_KEPT_CELLS;
    return isLarge ? { ...EMPTY, value: NOT_KEPT } : entry;
  };
  try {
    localStorage.setItem(KEY, JSON.stringify({ version: VERSION, state }, light));
    return true;
  } catch {
    return false;
  }
}

/** A model's first contract has the market and the life that the user has given so far. */
function firstDraft(model: Model, { fields }: Draft): Draft {
  const own = Object.entries(fields).filter(
    ([name, field]) =>
      ["Market", "Life"].includes(groupOf(name)) && field.source !== "sample" && !isEmpty(field),
  );
  const sample = exampleDraft(model);
  const carried = own
    .filter(([name]) => name in sample.fields)
    .map(([name, field]) => [name, field.source === "sheet" ? { ...field, source: undefined } : field]);
  return withFields(sample, Object.fromEntries(carried));
}

export function useKept(): Kept & { isKept: boolean } {
  const [state, setState] = useState(restored);
  const [isKept, setKept] = useState(true);
  useEffect(() => setKept(keep(state)), [state]);
  const { fields, homes } = state.byModel[state.model] ?? {};
  const draft = useMemo(() => draftIn(state, readModel(state.model)), [state.model, fields, homes]);
  const latest = useRef(draft);
  latest.current = draft;
  const put = ({ model: { name }, ...own }: Draft, choices?: Choices): void =>
    setState(({ byModel }) => ({
      model: name,
      byModel: { ...byModel, [name]: { ...own, choices: { ...byModel[name]?.choices, ...choices } } },
    }));
  return {
    draft,
    isKept,
    choices: state.byModel[state.model]?.choices ?? {},
    setDraft: (changed, from) => void ((!from || from === latest.current) && put(changed)),
    choose: (choices) => put(draft, choices),
    chooseModel: (model) => put(state.byModel[model.name] ? draftIn(state, model) : firstDraft(model, draft)),
  };
}
