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

/** What a Redis that is there may answer, and what that means. */
const REFUSALS: [RegExp, string][] = [
  [/NOAUTH|WRONGPASS/, "refuses the password. Check the address"],
  [/\bOOM\b/, "is full. Free some of its memory, or raise its maxmemory"],
  [/\bREADONLY\b|\bMASTERDOWN\b/, "is a read-only replica. Give the address of its primary"],
  [/\bMISCONF\b/, "cannot save to its disk, so it takes no writes (MISCONF). Free some space there, or see its log"],
  [/\bNOREPLICAS\b/, "takes no writes, since too few of its replicas are connected. Start them"],
  [/\bLOADING\b/, "is still loading its data. Try again shortly"],
  [/\bNOPERM\b/, "does not let this user work the queue. Check the user's rights"],
  [/DB index is out of range/, "has no database of that number. Check the end of the address"],
  [/max number of clients/, "has no connection to spare. Close some, or raise its maxclients"],
];

/** A failure of Redis or of the connection in words, with a remedy. */
export function redisFailure({ shown }: Address, error: unknown): Error {
  const { name, message, code } = error as NodeJS.ErrnoException;
  const why =
    REFUSALS.find(([answer]) => answer.test(message))?.[1] ??
    (name === "ReplyError"
      ? `refuses a command (${message}). See its log`
      : `does not answer (${code ?? message}). Start it, check the address, or leave out --queue`);
  return new Error(`Redis at ${shown} ${why}.`);
}

/** Rejects if Redis takes no writes. It may still answer every read then. */
export async function checkWritable(redis: Redis): Promise<void> {
  await redis.set(`bull:${QUEUE}:writable`, "", "PX", 1);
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
    await checkWritable(redis);
    return redis;
  } catch (error) {
    redis.disconnect();
    throw redisFailure(address, failure ?? error);
  }
}
