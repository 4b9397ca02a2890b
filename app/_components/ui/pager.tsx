import type { ReactNode } from "react";
import { formatNumber } from "../../_lib/format.ts";
import { ParamLink } from "./navigation.tsx";

interface PagerProps {
  total: number;
  offset: number;
  limit: number;
  /** The parameter that holds the offset. */
  param?: string;
  /** Whether turning a page returns to the top. */
  scroll?: boolean;
}

export function Pager({ total, offset, limit, param = "offset", scroll = true }: PagerProps): ReactNode {
  if (offset === 0 && total <= limit) return null;
  const last = Math.max(0, Math.ceil(total / limit) - 1);
  const current = Math.floor(offset / limit);
  const pages = [...new Set([0, current - 1, current, current + 1, last])].filter((page) => page >= 0 && page <= last);
  const to = (start: number): { changes: Record<string, number | null>; scroll: boolean } => ({
    changes: { [param]: start > 0 ? start : null },
    scroll,
  });
  return (
    <nav aria-label="Pages" className="cluster" style={{ justifyContent: "space-between" }}>
      <p className="small muted">
        {offset < total && `${formatNumber(offset + 1)}–${formatNumber(Math.min(total, offset + limit))} of `}
        {formatNumber(total)}
      </p>
      <div className="segmented">
        {offset > 0 && (
          <ParamLink {...to(Math.min(offset - limit, last * limit))} rel="prev" aria-label="Previous page">
            ‹
          </ParamLink>
        )}
        {pages.map((page, index) => (
          <ParamLink key={page} {...to(page * limit)} aria-current={page === current}>
            {index === 1 && page > 1 && "… "}
            {formatNumber(page + 1)}
            {index === pages.length - 2 && page < last - 1 && " …"}
          </ParamLink>
        ))}
        {offset + limit < total && (
          <ParamLink {...to(offset + limit)} rel="next" aria-label="Next page">
            ›
          </ParamLink>
        )}
      </div>
    </nav>
  );
}
