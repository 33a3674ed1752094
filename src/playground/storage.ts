import type { IWorkbookData } from "@univerjs/presets";
import { messageOf } from "../engine/errors";
import { fromSaved, toSaved } from "./saved-sheets";

const KEY = "ul-playground";
const SAVE_MILLISECONDS = 300;

/** Keeps the sheets in the browser across a reload. It never writes over sheets that it did not read or write itself. */
export class Storage {
  private known: string | null = null;
  private unreadable = false;
  private timer: ReturnType<typeof setTimeout> | undefined;

  constructor(
    private readonly snapshot: () => IWorkbookData,
    private readonly warn: (message: string) => void,
  ) {
    addEventListener("pagehide", () => this.timer !== undefined && this.save());
  }

  load(): IWorkbookData | undefined {
    try {
      this.known = localStorage.getItem(KEY);
      return this.known === null ? undefined : fromSaved(this.known);
    } catch (thrown) {
      this.unreadable = true;
      this.warn(
        `The sheets kept in this browser cannot be opened. ${messageOf(thrown)} They are left as they are until you choose New or Open, so use Save to keep new work.`,
      );
      return undefined;
    }
  }

  /** The user has chosen to replace whatever is kept. */
  takeOver(): void {
    this.unreadable = false;
    this.warn("");
    this.save(true);
  }

  changed(): void {
    this.timer ??= setTimeout(() => this.save(), SAVE_MILLISECONDS);
  }

  private save(replace = false): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    if (this.unreadable) return;
    try {
      if (!replace && localStorage.getItem(KEY) !== this.known) {
        return this.warn(
          "Another tab has changed the kept sheets, so changes here are not kept. Use Save, or reload to see the other tab's.",
        );
      }
      const text = toSaved(this.snapshot());
      localStorage.setItem(KEY, text);
      this.known = text;
    } catch (thrown) {
      this.warn(
        `The sheets could not be kept in this browser (${messageOf(thrown)}). Use Save to keep them in a file.`,
      );
    }
  }
}
