import { getSystemErrorMap } from "node:util";
import { CavityError, messageOf } from "../../base/errors.js";

/** A failed system call in the system's own words, such as "cannot read it: no such file or directory". */
export function ioError(action: string, cause: unknown): CavityError {
  const { errno } = Object(cause) as NodeJS.ErrnoException;
  const reason = (errno === undefined ? undefined : getSystemErrorMap().get(errno)?.[1]) ?? messageOf(cause);
  return new CavityError("io", `cannot ${action}: ${reason}`, { cause });
}
