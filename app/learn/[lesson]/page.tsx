import type { Metadata } from "next";
import { notFound } from "next/navigation";
import type { ReactNode } from "react";
import { WritersOnly } from "../../_components/editing/access.tsx";
import { SiteLink } from "../../_components/ui/navigation.tsx";
import { PageHeader } from "../../_components/ui/page-parts.tsx";
import { read } from "../../_server/api.ts";
import { writeRestriction } from "../../_server/members.ts";
import styles from "../learn.module.css";
import { Contents } from "../progress.tsx";
import { Example } from "./example.tsx";
import { Exercise } from "./exercise.tsx";

interface LessonProps {
  readonly params: Promise<{ lesson: string }>;
}

export async function generateMetadata({ params }: LessonProps): Promise<Metadata> {
  const { lesson } = await params;
  return { title: (await read("lessons")).items.find(({ slug }) => slug === lesson)?.title };
}

export default async function LessonPage({ params }: LessonProps): Promise<ReactNode> {
  const { lesson: slug } = await params;
  const { items: lessons } = await read("lessons");
  const at = lessons.findIndex((lesson) => lesson.slug === slug);
  if (at < 0) notFound();
  const { title, summary, blocks, exercises } = await read("lesson", { params: { lesson: slug } });
  const shared = { lesson: slug, vocabulary: await read("courseVocabulary") };
  const saveRefusal = (await writeRestriction()) && <WritersOnly to="save a query" />;
  const [previous, next] = [at > 0 ? lessons[at - 1] : undefined, lessons.at(at + 1)];
  return (
    <div className={styles.layout}>
      <article key={slug} className={styles.lesson}>
        <PageHeader kicker={`Lesson ${at + 1} of ${lessons.length}`} title={title}>
          {summary}
        </PageHeader>
        {blocks.map((block, index) =>
          block.kind === "prose" ? (
            // Lessons are files of this project, never a user's text.
            <div key={index} className={`prose ${styles.prose}`} dangerouslySetInnerHTML={{ __html: block.html }} />
          ) : block.kind === "example" ? (
            <Example key={block.id} block={block} saveRefusal={saveRefusal} {...shared} />
          ) : (
            <Exercise
              key={block.id}
              block={block}
              number={`${at + 1}.${exercises.indexOf(block.id) + 1}`}
              {...shared}
            />
          ),
        )}
        <nav className={styles.lessonNav} aria-label="Next and previous lesson">
          {previous ? <SiteLink href={`/learn/${previous.slug}`}>← {previous.title}</SiteLink> : <span />}
          <SiteLink href={next ? `/learn/${next.slug}` : "/workbench"} className="button primary">
            {next ? `Next: ${next.title}` : "Open the workbench"}
          </SiteLink>
        </nav>
      </article>
      <Contents lessons={lessons} current={slug} />
    </div>
  );
}
