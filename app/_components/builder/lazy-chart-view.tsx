"use client";

import dynamic from "next/dynamic";

/** For a page that usually has no such chart, and should not load the code for one. */
export const LazyChartView = dynamic(async () => (await import("./chart-view.tsx")).ChartView);
