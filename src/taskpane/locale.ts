// Numbers as the user writes them. A draft holds them with a decimal point and no grouping, whatever the locale.
import { createContext, useContext } from "react";
import { show, showPercent } from "../engine/errors";
import { numberIn, settle, type DecimalMark } from "../terms/numbers";

export const LocaleContext = createContext("en-US");

export function useLocale(): string {
  return useContext(LocaleContext);
}

function markOf(locale: string): DecimalMark {
  return (0.5).toLocaleString(locale).includes(",") ? "," : ".";
}

/** The browser's language in Latin digits, unless Excel is set to the other decimal mark. */
export function localeOf(language: string, mark?: DecimalMark): string {
  const own = new Intl.Locale(language, { numberingSystem: "latn" }).toString();
  return mark === undefined || mark === markOf(own) ? own : mark === "," ? "de-DE" : "en-US";
}

const isPercent = (text: string): boolean => /[%‰]\s*$/.test(text);

/** Text that is no number stays as it is. */
export function fromLocal(typed: string, locale: string): string {
  // Lakhs and crores, and the marks of direction that right-to-left locales put by a minus.
  const text = typed
    .replace(/[\u200e\u200f\u061c]/g, "")
    .replace(/^[^\d,.]*\d\d?(,\d\d)+,\d{3}(?!\d)/, (figure) => figure.replaceAll(",", ""));
  const figure = numberIn(settle(text, markOf(locale)));
  if (figure === undefined) return typed;
  return isPercent(text) ? showPercent(figure, 15) : show(figure, 15);
}

export function toLocal(text: string, locale: string, useGrouping = true): string {
  const figure = numberIn(text);
  if (figure === undefined) return text;
  const options = {
    maximumSignificantDigits: 15,
    useGrouping: useGrouping && !isPercent(text) && Math.abs(figure) >= 10_000,
  };
  return isPercent(text)
    ? `${(100 * figure).toLocaleString(locale, options)}%`
    : figure.toLocaleString(locale, options);
}
