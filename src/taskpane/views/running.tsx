import { Button, ProgressBar } from "@fluentui/react-components";
import type { ReactElement } from "react";
import type { RunningJob } from "../../jobs/runner";
import { useLayout } from "../controls";
import { originText, progressText } from "../format";
import { useHost } from "../host";
import { POLL_MILLISECONDS, usePolled } from "../use-polled";

const MOST_LISTED = 20;

/** The jobs that have run long enough to notice. */
export function useRunningJobs(): readonly RunningJob[] {
  const { runner } = useHost();
  return usePolled(() => runner.running().filter((job) => Date.now() - job.startedAt > POLL_MILLISECONDS));
}

export function RunningView(): ReactElement {
  const layout = useLayout();
  const { runner, journal } = useHost();
  const jobs = useRunningJobs();
  const stopped = usePolled(() => [...journal.stopped]);
  if (jobs.length + stopped.length === 0)
    return (
      <p className={layout.text}>Nothing is running. Long calculations appear here, with their progress.</p>
    );
  return (
    <div className={layout.stack}>
      {jobs.slice(0, MOST_LISTED).map(({ id, label, progress, startedAt, addresses }) => (
        <div key={id} role="group" aria-label={label} className={layout.stack} style={{ gap: 4 }}>
          <strong style={{ overflowWrap: "anywhere" }}>{label}</strong>
          {addresses.length > 0 && (
            <span className={layout.quiet}>
              {addresses[0]}
              {addresses.length > 1 && ` and ${addresses.length - 1} more`}
            </span>
          )}
          <ProgressBar value={progress} thickness="large" aria-label="Progress" />
          <div style={{ display: "flex", alignItems: "center", justifyContent: "space-between" }}>
            <span className={layout.quiet}>{progressText(progress, (Date.now() - startedAt) / 1000)}</span>
            <Button size="small" onClick={() => runner.cancelJob(id)}>
              Cancel
            </Button>
          </div>
        </div>
      ))}
      {jobs.length > MOST_LISTED && <p className={layout.quiet}>And {jobs.length - MOST_LISTED} more.</p>}
      {jobs.length > 1 && <Button onClick={() => runner.cancelAll()}>Cancel all</Button>}
      {stopped.slice(0, MOST_LISTED).map((stream, index) => (
        <div
          key={index}
          role="group"
          aria-label={originText(stream)}
          style={{ display: "flex", gap: 8, alignItems: "center", justifyContent: "space-between" }}
        >
          <span style={{ overflowWrap: "anywhere" }}>
            <strong>{originText(stream)}</strong> was stopped.
          </span>
          <Button size="small" onClick={stream.restart}>
            Restart
          </Button>
        </div>
      ))}
      {stopped.length > 1 && (
        <Button onClick={() => stopped.forEach(({ restart }) => restart())}>Restart all</Button>
      )}
    </div>
  );
}
