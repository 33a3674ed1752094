import {
  FluentProvider,
  makeStyles,
  Tab,
  TabList,
  tokens,
  webDarkTheme,
  webLightTheme,
} from "@fluentui/react-components";
import { useEffect, useState, type KeyboardEvent, type ReactElement } from "react";
import { createRoot } from "react-dom/client";
import { shared } from "../functions/shared";
import { Notice } from "./controls";
import { HostContext, useHost } from "./host";
import { useKept } from "./kept";
import { LocaleContext, localeOf } from "./locale";
import { ChartsView } from "./views/charts";
import { ErrorsView } from "./views/errors";
import { ExamplesView } from "./views/examples";
import { HandOverView } from "./views/hand-over";
import { ImportView } from "./views/import";
import { PriceView } from "./views/price";
import { RunningView, useRunningJobs } from "./views/running";
import { SelfTestView } from "./views/self-test";
import type { Workbook } from "./workbook";

const useStyles = makeStyles({
  pane: { display: "flex", flexDirection: "column", height: "100%" },
  tabs: {
    display: "grid",
    gridTemplateColumns: "repeat(4, auto)",
    borderBottom: `1px solid ${tokens.colorNeutralStroke2}`,
  },
  panel: { flexGrow: 1, minHeight: 0, overflowY: "auto" },
  content: { padding: `${tokens.spacingVerticalM} ${tokens.spacingHorizontalM}` },
});

const VIEWS = [
  "Price",
  "Charts",
  "Import",
  "Examples",
  "Running",
  "Hand over",
  "Errors",
  "Self-test",
] as const;
type View = (typeof VIEWS)[number];

function RunningLabel(): ReactElement {
  const { length } = useRunningJobs();
  return <>{length > 0 ? `Running (${length})` : "Running"}</>;
}

function moveAlongTabs(event: KeyboardEvent<HTMLElement>): void {
  const tabs = [...event.currentTarget.querySelectorAll("button")];
  const at = tabs.indexOf(event.target as HTMLButtonElement);
  const next = { ArrowLeft: at - 1, ArrowRight: at + 1, Home: 0, End: -1 }[event.key];
  if (next === undefined) return;
  event.preventDefault();
  tabs.at(next % tabs.length)?.focus();
}

function Pane({ isDark }: { isDark(): boolean }): ReactElement {
  const styles = useStyles();
  const [view, setView] = useState<View>("Price");
  const kept = useKept();
  const { workbook } = useHost();
  const [locale, setLocale] = useState(() => localeOf(navigator.language));
  // Without an answer from Excel, the browser's language stands.
  useEffect(
    () =>
      void workbook.decimalMark().then(
        (mark) => setLocale(localeOf(navigator.language, mark)),
        () => {},
      ),
    [workbook],
  );
  const [dark, setDark] = useState(isDark);
  // Excel raises no event when its theme changes.
  useEffect(() => {
    const timer = setInterval(() => setDark(isDark()), 2000);
    return () => clearInterval(timer);
  }, [isDark]);

  return (
    <FluentProvider
      theme={dark ? webDarkTheme : webLightTheme}
      className={styles.pane}
      style={{ colorScheme: dark ? "dark" : "light" }}
    >
      <TabList
        className={styles.tabs}
        size="small"
        selectedValue={view}
        onTabSelect={(_, { value }) => setView(value as View)}
        // Fluent's own arrow keys work through hidden focusable elements, which fail accessibility checks.
        data-tabster={undefined}
        onKeyDown={moveAlongTabs}
      >
        {VIEWS.map((name) => (
          <Tab key={name} value={name} tabIndex={name === view ? 0 : -1}>
            {name === "Running" ? <RunningLabel /> : name}
          </Tab>
        ))}
      </TabList>
      <div key={view} role="tabpanel" aria-label={view} className={styles.panel}>
        <div className={styles.content}>
          <LocaleContext.Provider value={locale}>
            {!kept.isKept && (
              <Notice intent="warning">
                This browser will not keep the contract across a reload. Insert it to keep it.
              </Notice>
            )}
            {view === "Price" && <PriceView kept={kept} />}
            {view === "Charts" && <ChartsView kept={kept} />}
            {view === "Import" && <ImportView kept={kept} />}
            {view === "Examples" && <ExamplesView />}
            {view === "Running" && <RunningView />}
            {view === "Hand over" && <HandOverView draft={kept.draft} />}
            {view === "Errors" && <ErrorsView />}
            {view === "Self-test" && <SelfTestView />}
          </LocaleContext.Provider>
        </div>
      </div>
    </FluentProvider>
  );
}

export function showPane(container: HTMLElement, workbook: Workbook, isDark: () => boolean): void {
  createRoot(container).render(
    <HostContext.Provider value={{ workbook, runner: shared.ulRunner, journal: shared.ulJournal }}>
      <Pane isDark={isDark} />
    </HostContext.Provider>,
  );
}
