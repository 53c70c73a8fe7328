import { describeError, StartError } from '../../model/fault.js';
import { connectToBroker, settingAtFault } from './connect.js';

/** Connects once, and changes nothing. Throws a StartError that says what to mend. */
export async function checkBroker(url: string): Promise<{ version: string }> {
  const connection = await connectToBroker(url, 'check', new AbortController().signal).catch(
    (error: unknown) => {
      throw (
        settingAtFault(error) ??
        new StartError(`HOOKWELL_AMQP_URL: cannot reach the broker (${describeError(error)}).`)
      );
    },
  );
  const { version } = connection.connection.serverProperties;
  await connection.close();
  return { version };
}
