// The pane in Excel. The page loads this once the functions have registered.
import { officeWorkbook } from "./office/workbook";
import { showPane } from "./pane";

function themeBackground(): string {
  // Where Excel has no theme to give, asking for it throws.
  try {
    return Office.context.officeTheme.bodyBackgroundColor;
  } catch {
    return "";
  }
}

function isDark(): boolean {
  const background = /^#?([\da-f]{2})([\da-f]{2})([\da-f]{2})$/i.exec(themeBackground());
  if (!background) return matchMedia("(prefers-color-scheme: dark)").matches;
  return background.slice(1).reduce((total, channel) => total + parseInt(channel, 16), 0) < 3 * 128;
}

showPane(document.getElementById("pane") as HTMLElement, officeWorkbook, isDark);
