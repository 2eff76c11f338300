import type { RedisOptions } from "bullmq";
import { Redis } from "ioredis";
import { refuse } from "../../model/faults.js";

export const QUEUE = "groupcap";
const PATIENCE_MS = 10_000;

export interface Address {
  /** Without the user name and password. */
  shown: string;
  options: RedisOptions;
}

/** Reads the URL of --queue. No message repeats it, since it may hold a password. */
export function addressOf(url: string): Address {
  try {
    const { protocol, hostname, host, port, username, password, pathname, search, hash } = new URL(url);
    if (!/^rediss?:$/.test(protocol) || !hostname || !/^\/?\d*$/.test(pathname) || search || hash) throw new Error();
    const options = {
      host: hostname.replace(/^\[|\]$/g, ""),
      port: Number(port || 6379),
      db: Number(pathname.slice(1)),
      username: decodeURIComponent(username) || undefined,
      password: decodeURIComponent(password) || process.env.GROUPCAP_QUEUE_PASSWORD,
      tls: protocol === "rediss:" ? {} : undefined,
      connectTimeout: PATIENCE_MS,
    };
    return { shown: `${protocol}//${host}${pathname}`, options };
  } catch {
    // The text may hold a password, so it is not repeated.
    return refuse(
      "--queue",
      "this is not a Redis address. Write redis://[:PASSWORD@]HOST[:PORT][/DB], with any @ : / ? # or % in the password percent-encoded.",
    );
  }
}

/** A failure of the connection in words, with a remedy. */
export function unreachable({ shown }: Address, error: unknown): Error {
  const { message, code } = error as NodeJS.ErrnoException;
  const why = /NOAUTH|WRONGPASS/.test(message)
    ? "refuses the password. Check the address"
    : `does not answer (${code ?? message}). Start it, check the address, or leave out --queue`;
  return new Error(`Redis at ${shown} ${why}.`);
}

/** A connection that fails, rather than waits, when Redis is or goes away. */
export async function connect(address: Address): Promise<Redis> {
  const redis = new Redis({
    ...address.options,
    lazyConnect: true,
    retryStrategy: () => null,
    commandTimeout: PATIENCE_MS,
  });
  let failure: unknown;
  redis.on("error", (error) => {
    failure ??= error;
  });
  try {
    await redis.connect();
    await redis.ping();
    if (failure) throw failure;
    return redis;
  } catch (error) {
    redis.disconnect();
    throw unreachable(address, failure ?? error);
  }
}
