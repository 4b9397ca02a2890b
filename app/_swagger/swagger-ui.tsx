"use client";

import { type ReactNode, useEffect, useRef, useState } from "react";
import { ErrorState, LoadingState } from "../_components/ui/states.tsx";
import { keepAccessible } from "./accessibility.ts";
import { DOCUMENT_URL, SITE_PLUGIN } from "./plugin.ts";
import "./swagger-theme.css";

declare global {
  interface Window {
    SwaggerUIBundle?: (options: Record<string, unknown>) => unknown;
  }
}

function attach(element: HTMLElement): Promise<unknown> {
  return new Promise((resolve, reject) => {
    element.onload = resolve;
    element.onerror = reject;
    document.head.append(element);
  });
}

async function loadSwaggerUi(): Promise<Window["SwaggerUIBundle"]> {
  if (window.SwaggerUIBundle === undefined) {
    // In a layer, its rules yield to our theme however specific they are.
    const textContent = '@import "/swagger-ui/swagger-ui.css" layer(swagger);';
    await Promise.all([
      attach(Object.assign(document.createElement("style"), { textContent })),
      attach(Object.assign(document.createElement("script"), { src: "/swagger-ui/swagger-ui-bundle.js" })),
    ]);
  }
  return window.SwaggerUIBundle;
}

export function SwaggerUi(): ReactNode {
  const container = useRef<HTMLDivElement>(null);
  const [status, setStatus] = useState<"loading" | "shown" | "failed">("loading");

  useEffect(() => (container.current ? keepAccessible(container.current) : undefined), []);
  useEffect(() => {
    let wanted = true;
    loadSwaggerUi().then(
      (start) => {
        if (!wanted) return;
        start?.({
          domNode: container.current,
          url: DOCUMENT_URL,
          validatorUrl: null,
          deepLinking: true,
          plugins: [SITE_PLUGIN],
          displayRequestDuration: true,
          defaultModelsExpandDepth: -1,
          syntaxHighlight: { theme: "agate" },
        });
        setStatus("shown");
      },
      () => setStatus("failed"),
    );
    return () => {
      wanted = false;
    };
  }, []);

  return (
    <>
      {status === "loading" && <LoadingState label="Loading Swagger UI" height="24rem" />}
      {status === "failed" && (
        <ErrorState title="Swagger UI did not load">
          Check that the server is running, then reload this page.
        </ErrorState>
      )}
      <div ref={container} />
    </>
  );
}
