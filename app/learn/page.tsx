import type { Metadata } from "next";
import type { ReactNode } from "react";
import { PageHeader } from "../_components/ui/page-parts.tsx";
import { read } from "../_server/api.ts";
import { Continue, LessonCards } from "./progress.tsx";

export const metadata: Metadata = {
  title: "Learn Datalog",
  description: "Short lessons with exercises, from a messy CSV file to an API.",
};

export default async function LearnPage(): Promise<ReactNode> {
  const { items: lessons } = await read("lessons");
  return (
    <>
      <PageHeader kicker="Learn" title="Datalog, with capes">
        {lessons.length} short lessons take you from a messy CSV file to an API. Some SQL is all you need to bring. They
        run on their own copy of the bundled heroes, so you cannot break anything.
      </PageHeader>
      <Continue lessons={lessons} />
      <LessonCards lessons={lessons} />
    </>
  );
}
