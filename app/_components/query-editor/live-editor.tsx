"use client";

import { EditorView } from "@codemirror/view";
import { type ReactNode, useLayoutEffect, useRef } from "react";
import type { EditorProps } from "./editor-props.ts";
import { extensionsFor, replaceAll } from "./extensions.ts";

export default function LiveEditor(props: EditorProps): ReactNode {
  const host = useRef<HTMLDivElement>(null);
  const view = useRef<EditorView>(null);
  const latest = useRef(props);
  useLayoutEffect(() => {
    latest.current = props;
  });

  useLayoutEffect(() => {
    const extensions = extensionsFor(() => latest.current);
    const created = new EditorView({ parent: host.current ?? undefined, doc: latest.current.value, extensions });
    view.current = created;
    return () => created.destroy();
  }, []);

  useLayoutEffect(() => {
    if (view.current) replaceAll(view.current, props.value);
  }, [props.value]);

  return <div ref={host} />;
}
