import { Button, ProgressBar } from "@fluentui/react-components";
import { useEffect, useState, type ReactElement } from "react";
import type { RunningJob } from "../../jobs/runner";
import { useLayout } from "../controls";
import { useHost } from "../host";

const POLL_MILLISECONDS = 300;
const MOST_LISTED = 20;

/** The jobs that have run long enough to notice. */
export function useRunningJobs(): RunningJob[] {
  const { runner } = useHost();
  const [jobs, setJobs] = useState<RunningJob[]>([]);
  useEffect(() => {
    const timer = setInterval(() => {
      const long = runner.running().filter((job) => Date.now() - job.startedAt > POLL_MILLISECONDS);
      setJobs((before) => (before.length + long.length === 0 ? before : long));
    }, POLL_MILLISECONDS);
    return () => clearInterval(timer);
  }, [runner]);
  return jobs;
}

export function RunningView(): ReactElement {
  const layout = useLayout();
  const { runner } = useHost();
  const jobs = useRunningJobs();
  if (jobs.length === 0)
    return (
      <p className={layout.text}>Nothing is running. Long calculations appear here, with their progress.</p>
    );
  return (
    <div className={layout.stack}>
      {jobs.slice(0, MOST_LISTED).map(({ id, label, progress, startedAt }) => (
        <div key={id} role="group" aria-label={label} className={layout.stack} style={{ gap: 4 }}>
          <strong style={{ overflowWrap: "anywhere" }}>{label}</strong>
          <ProgressBar value={progress} thickness="large" aria-label="Progress" />
          <div style={{ display: "flex", alignItems: "center", justifyContent: "space-between" }}>
            <span className={layout.quiet}>
              {Math.floor(100 * progress)}% after {Math.round((Date.now() - startedAt) / 1000)} s
            </span>
            <Button size="small" onClick={() => runner.cancelJob(id)}>
              Cancel
            </Button>
          </div>
        </div>
      ))}
      {jobs.length > MOST_LISTED && <p className={layout.quiet}>And {jobs.length - MOST_LISTED} more.</p>}
      {jobs.length > 1 && <Button onClick={() => runner.cancelAll()}>Cancel all</Button>}
    </div>
  );
}
