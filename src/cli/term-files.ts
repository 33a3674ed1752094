import { dirname, resolve } from "node:path";
import { InputError } from "../engine/errors";
import { isSingle, type Range } from "../terms/cells";
import { readSheet } from "../terms/read-sheet";
import { SCENARIO_TERM } from "../terms/scenarios/packed";
import { spelling, wordIn } from "../terms/vocabulary";
import { readScenarios } from "../files/node-scenarios";
import { about, readRange, warn } from "../files/node-file";

export interface TermOptions {
  mortality?: string;
  improvement?: string;
  curve?: string;
  scenarios?: string;
  set?: string[];
}

const FILE_NAME = /\.(csv|tsv|txt|xml|xls[xm]?(#.+)?)$/i;

/**
 * The `terms…` of a call: the term sheet, then the tables, then each `--set`, so that later ones replace earlier.
 * `onInput` hears of each file before it is read.
 */
export async function readTerms(
  path: string | undefined,
  { mortality, improvement, curve, scenarios, set = [] }: TermOptions,
  onInput?: (path: string) => void,
): Promise<Range[]> {
  const read = (file: string, term?: string): Promise<Range> => {
    onInput?.(file);
    return (wordIn(term)?.name === SCENARIO_TERM ? readScenarios : readRange)(file, warn);
  };
  const terms: Range[] = [];
  const files = new Map([
    ["mortality", mortality],
    ["mortality improvement", improvement],
    ["rate", curve],
    ["volatility", undefined],
    ["dynamic lapse", undefined],
    [SCENARIO_TERM, scenarios],
  ]);
  if (path !== undefined) {
    const block = await read(path);
    // Its flaws wait for the call, which lists them with the other problems.
    const sheet = await about(path, async () => readSheet([block], false, () => {}));
    terms.push(block);
    // A term sheet may name the file of a table, beside itself.
    for (const { word, cells } of sheet.settings()) {
      const name = String(cells[0][0]).trim();
      if (
        files.has(word.name) &&
        files.get(word.name) === undefined &&
        isSingle(cells) &&
        FILE_NAME.test(name)
      ) {
        terms.push([[spelling(word)]], await read(resolve(dirname(path), name), word.name));
      }
    }
  }
  for (const [name, file] of files) if (file !== undefined) terms.push([[name]], await read(file, name));
  for (const setting of set) {
    const [, name, text] = /^([^=]+)=(.*\S.*)$/s.exec(setting) ?? [];
    if (!name)
      throw new InputError(`--set is "${setting}"; it must be name=value, such as --set volatility=20%.`);
    terms.push([[name]], FILE_NAME.test(text) ? await read(text, name) : [text.split(";")]);
  }
  return terms;
}
