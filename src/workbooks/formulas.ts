// A formula as it is typed, and as a file stores it.
import { isFunction, isReference, isWhitespace, tokenize, tokenTypes, type Token } from "@borgar/fx";

const wordsOf = (text: string): Set<string> => new Set(text.trim().split(/\s+/));

/** Functions since Excel 2007 take a prefix in a file. So do all with a dot in their name, but for the next list. */
const NEWER =
  wordsOf(`ACOT ACOTH AGGREGATE ARABIC ARRAYTOTEXT BASE BITAND BITLSHIFT BITOR BITRSHIFT BITXOR BYCOL BYROW
  CHOOSECOLS CHOOSEROWS COMBINA CONCAT COT COTH CSC CSCH DAYS DECIMAL DROP ENCODEURL EXPAND FILTERXML FORMULATEXT GAMMA GAUSS
  GROUPBY HSTACK IFNA IFS IMAGE IMCOSH IMCOT IMCSC IMCSCH IMSEC IMSECH IMSINH IMTAN ISFORMULA ISOMITTED ISOWEEKNUM LAMBDA
  LET MAKEARRAY MAP MAXIFS MINIFS MUNIT NUMBERVALUE PDURATION PERCENTOF PERMUTATIONA PHI PIVOTBY RANDARRAY REDUCE
  REGEXEXTRACT REGEXREPLACE REGEXTEST RRI SCAN SEC SECH SEQUENCE SHEET SHEETS SORTBY SWITCH TAKE TEXTAFTER TEXTBEFORE
  TEXTJOIN TEXTSPLIT TOCOL TOROW TRIMRANGE UNICHAR UNICODE UNIQUE VALUETOTEXT VSTACK WEBSERVICE WRAPCOLS WRAPROWS XLOOKUP
  XMATCH XOR`);
const OLDER = wordsOf("ECMA.CEILING ERROR.TYPE ISO.CEILING NETWORKDAYS.INTL WORKDAY.INTL");
const OF_WORKSHEETS = wordsOf("FILTER SORT");
/** These take a range whole, and give one value. */
const AGGREGATES = wordsOf("AVERAGE COUNT COUNTA MAX MEDIAN MIN PRODUCT STDEV SUM SUMPRODUCT SUMSQ");

function storedName(name: string): string {
  if (name.startsWith("UL.")) return `_xldudf_UL_${name.slice(3)}`;
  if (OF_WORKSHEETS.has(name)) return `_xlfn._xlws.${name}`;
  return NEWER.has(name) || (/^[A-Z]+\.[A-Z\d.]+$/.test(name) && !OLDER.has(name)) ? `_xlfn.${name}` : name;
}

interface Placed extends Token {
  /** The function in whose brackets it stands, and which argument of it it is in. */
  call: string;
  argument: number;
  depth: number;
}

export function tokensOf(formula: string): Placed[] {
  const open = [{ call: "", argument: 0 }];
  return tokenize(formula).map((token, at, all) => {
    const sign = token.type === tokenTypes.OPERATOR ? token.value : "";
    if ((sign === ")" || sign === "}") && open.length > 1) open.pop();
    const placed = { ...token, ...open[open.length - 1], depth: open.length - 1 };
    if (sign === "(" || sign === "{")
      open.push({ call: isFunction(all[at - 1]) ? all[at - 1].value.toUpperCase() : "", argument: 0 });
    if (sign === ",") open[open.length - 1].argument++;
    return placed;
  });
}

/** In capitals. */
export function functionsIn(formula: string): string[] {
  const tokens = tokensOf(formula);
  const own = parametersOf(tokens);
  return tokens.flatMap((token) =>
    isFunction(token) && !own.has(token.value.toUpperCase()) ? [token.value.toUpperCase()] : [],
  );
}

export function callsUl(formula: string | undefined): boolean {
  return /UL\./i.test(formula ?? "") && functionsIn(formula as string).some((name) => name.startsWith("UL."));
}

/** The names that LET and LAMBDA declare. */
function parametersOf(tokens: Placed[]): Set<string> {
  const declared = tokens
    .filter((token) => !isWhitespace(token))
    .filter(
      ({ type, call, argument }, at, all) =>
        type === tokenTypes.REF_NAMED &&
        (call === "LAMBDA" || (call === "LET" && argument % 2 === 0)) &&
        all[at + 1]?.value === ",",
    );
  return new Set(declared.map(({ value }) => value.toUpperCase()));
}

export function storedFormula(formula: string): string {
  const tokens = tokensOf(formula);
  const parameters = parametersOf(tokens);
  const texts = tokens.map((token) => {
    const name = token.value.toUpperCase();
    if (parameters.has(name)) return `_xlpm.${token.value}`;
    return isFunction(token) ? storedName(name) : token.value;
  });
  tokens.forEach(({ type, value, depth }, at) => {
    if (type !== tokenTypes.OPERATOR) return;
    if (value === "#") [texts[at - 1], texts[at]] = [`_xlfn.ANCHORARRAY(${texts[at - 1]}`, ")"];
    if (value !== "@") return;
    const end = isReference(tokens[at + 1])
      ? at + 1
      : tokens.findIndex((token, after) => after > at && token.value === ")" && token.depth === depth);
    if (end > 0) [texts[at], texts[end]] = ["_xlfn.SINGLE(", `${texts[end]})`];
  });
  return texts.join("");
}

/** Undoes the prefix of UL's functions, which Excel on the web may also show. */
export function typedFormula(formula: string): string {
  return formula.replace(/("[^"]*")|\b_xldudf_UL_(?=[A-Z]+\()/gi, (_, text?: string) => text ?? "UL.");
}

/** Whether Excel might cut a range down to one cell, were the formula not stored as an array. */
export function mayNeedArrays(formula: string): boolean {
  const tokens = tokensOf(formula).filter((token) => !isWhitespace(token));
  return tokens.some((token, at) => {
    if (isFunction(token)) return /^UL\./i.test(token.value);
    const isRange = isReference(token) && (token.type !== tokenTypes.REF_RANGE || token.value.includes(":"));
    const isWhole = /^[(,]$/.test(tokens[at - 1]?.value) && /^[),]$/.test(tokens[at + 1]?.value);
    return token.value === "#" || (isRange && !(isWhole && AGGREGATES.has(token.call)));
  });
}
