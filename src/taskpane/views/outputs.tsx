import { Fragment, type ReactElement } from "react";
import { isError, type Cell } from "../../terms/cells";
import type { Model } from "../../terms/model";
import { readQuestion } from "../../terms/outputs";
import { useLayout } from "../controls";
import { formatFigure } from "../format";
import { useLocale } from "../locale";

/** Without figures, they are still being computed. */
export function Outputs({
  model,
  names,
  figures,
}: {
  model: Model;
  names: string[];
  figures: Cell[];
}): ReactElement {
  const [layout, locale] = [useLayout(), useLocale()];
  const size = Math.max(...figures.map((figure) => (typeof figure === "number" ? Math.abs(figure) : 0)));
  return (
    <table className={layout.table}>
      <tbody>
        {names.map((name, index) => {
          const figure = figures[index];
          return (
            <Fragment key={name}>
              <tr>
                <th scope="row">{name}</th>
                <td>
                  {figures.length === 0
                    ? "…"
                    : formatFigure(figure, readQuestion(name, model).unit, size, locale)}
                </td>
              </tr>
              {isError(figure) && (
                <tr>
                  <td colSpan={2} className={layout.quiet} style={{ textAlign: "left" }}>
                    {figure.message}
                  </td>
                </tr>
              )}
            </Fragment>
          );
        })}
      </tbody>
    </table>
  );
}
