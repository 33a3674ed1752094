import { Button } from "@fluentui/react-components";
import type { ReactElement } from "react";
import { showCount } from "../../engine/errors";
import { useLayout } from "../controls";
import { originText } from "../format";
import { useHost } from "../host";
import { usePolled } from "../use-polled";

/** Desktop Excel may hide an error's message, so the latest are listed here. */
export function ErrorsView(): ReactElement {
  const layout = useLayout();
  const { journal } = useHost();
  const errors = usePolled(() => journal.errors);
  if (errors.length === 0)
    return (
      <p className={layout.text}>No errors. When a UL formula gives one, its cell and message appear here.</p>
    );
  return (
    <div className={layout.stack}>
      <p className={layout.quiet}>
        The latest errors of UL formulas, including those that a formula went on to catch.
      </p>
      <ul
        aria-label="Recent errors"
        className={layout.stack}
        style={{ margin: 0, padding: 0, listStyle: "none" }}
      >
        {errors.map((error, index) => (
          <li key={index} style={{ overflowWrap: "anywhere" }}>
            <strong>{originText(error)}</strong>
            <p className={layout.text} style={{ whiteSpace: "pre-line" }}>
              {error.code} {error.message}
            </p>
            <p className={layout.quiet}>
              {new Date(error.time).toLocaleTimeString()}
              {error.cells > 1 && `, in ${showCount(error.cells)} cells of the result`}
            </p>
          </li>
        ))}
      </ul>
      <Button onClick={() => journal.clear()}>Clear the list</Button>
    </div>
  );
}
