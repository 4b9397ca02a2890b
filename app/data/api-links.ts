import { capitalised } from "../_lib/format.ts";
import { encodeSegment } from "../_lib/urls.ts";

/** A resource's section in Swagger UI. */
export const swaggerHref = (name: string): string => `/#/${encodeSegment(capitalised(name))}`;
