import { setTimeout as sleep } from "node:timers/promises";

/** A service that answers but is overloaded gets 12 to 19 seconds to recover. One that is unreachable fails quickly. */
const BUSY_PAUSES_MS = [100, 200, 400, 800, 1600, 3200, 6400];
const BRIEF_PAUSES_MS = [50, 250];

const BUSY_CODES = new Set(["SlowDown", "RequestTimeout"]);
const GARBLED_CODES = new Set(["BadDigest", "IncompleteBody", "XAmzContentSHA256Mismatch"]);
const EXPIRED_CODES = new Set(["ExpiredToken", "TokenRefreshRequired"]);

/** What we read from an error of the AWS SDK. */
interface SdkError {
  readonly Code?: string;
  readonly Region?: string;
  readonly $metadata?: { readonly httpStatusCode?: number; readonly clockSkewCorrected?: boolean };
  readonly $response?: { readonly headers?: Readonly<Record<string, string | undefined>> };
}

interface Failure {
  /** Undefined if the service did not answer. */
  readonly status: number | undefined;
  /** S3's name for the error, such as `NoSuchBucket`. */
  readonly code: string;
  /** The bucket's region, if the answer names it. */
  readonly region: string | undefined;
  /** True if our clock was wrong, and the SDK has learnt by how much. */
  readonly clockCorrected: boolean;
}

export function failureOf(error: unknown): Failure {
  const { Code = "", Region, $metadata, $response } = (error ?? {}) as SdkError;
  return {
    status: $metadata?.httpStatusCode,
    code: Code,
    region: $response?.headers?.["x-amz-bucket-region"] ?? Region,
    clockCorrected: $metadata?.clockSkewCorrected === true,
  };
}

export const hasExpired = ({ code }: Failure): boolean => EXPIRED_CODES.has(code);

export async function withRetries<T>(request: () => Promise<T>): Promise<T> {
  for (let retries = 0; ; retries++) {
    try {
      return await request();
    } catch (error) {
      const pauses = pausesAfter(failureOf(error));
      if (retries >= pauses.length) throw error;
      // At random, so that nodes that were refused together do not come back together.
      await sleep(pauses[retries] * (1 + Math.random() / 2));
    }
  }
}

function pausesAfter(failure: Failure): readonly number[] {
  const { status, code, clockCorrected } = failure;
  if (status === undefined || status < 300) return BRIEF_PAUSES_MS;
  if (BUSY_CODES.has(code) || status === 429 || (status >= 500 && status !== 501)) return BUSY_PAUSES_MS;
  return GARBLED_CODES.has(code) || hasExpired(failure) || clockCorrected ? BRIEF_PAUSES_MS : [];
}

/** An error that says what the service answered. Its own message is left out, as it can quote keys and signatures. */
export function describeFailure(error: unknown, ourRegion: string): unknown {
  const failure = failureOf(error);
  const { status, code, region } = failure;
  if (status === undefined || status < 300) return error;
  const answer = `it answered ${status} ${code}`.trim();
  if (region && region !== ourRegion) {
    return new Error(`${answer}. The bucket is in ${region}, not ${ourRegion}, so set AWS_REGION=${region}`);
  }
  if (status === 301) return new Error(`${answer}. The bucket is not in ${ourRegion}, so set AWS_REGION to its region`);
  if (!hasExpired(failure)) return new Error(answer);
  return new Error(
    `${answer}. The credentials have expired; those of a role or a profile are renewed, fixed keys are not`,
  );
}
