interface PacketCounting {
  _warnPacketsOutOfOrder?: (expected: number, received: number) => void;
}

/**
 * MySQL ends an idle session with an error packet numbered 0. If that crosses a statement, the statement fails
 * and the cause is logged, but the driver also prints a false alarm past the log, and has no option against it.
 */
export function expectGoodbye(connection: object): void {
  const counting = connection as PacketCounting;
  const warn = counting._warnPacketsOutOfOrder?.bind(connection);
  counting._warnPacketsOutOfOrder = (expected, received): void => {
    if (received !== 0) warn?.(expected, received);
  };
}
