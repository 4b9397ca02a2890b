import type { Feature } from "../feature.ts";
import { Course } from "./course.ts";
import { courseRoutes } from "./routes/course.ts";

/** The lessons of /learn, and the grading of their exercises. */
export const courseFeature = { routes: courseRoutes, services: () => [new Course()] } satisfies Feature;
