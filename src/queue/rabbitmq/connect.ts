import { type ChannelModel, connect } from 'amqplib';
import { SECOND } from '../../model/clock.js';
import { describeError, StartError } from '../../model/fault.js';

/** Aborting the signal destroys the socket: a blocked or hanging connection would never close in order. */
export function connectToBroker(url: string, name: string, signal: AbortSignal): Promise<ChannelModel> {
  const withHeartbeat = new URL(url);
  if (!withHeartbeat.searchParams.has('heartbeat')) withHeartbeat.searchParams.set('heartbeat', '10');
  const options = {
    signal,
    noDelay: true,
    timeout: 5 * SECOND,
    clientProperties: { connection_name: `hookwell ${name}` },
  };
  return connect(withHeartbeat.href, options);
}

/** A refusal that waiting will not mend, or null. */
export function settingAtFault(error: unknown): StartError | null {
  const cause = describeError(error);
  if (/ACCESS.REFUSED/.test(cause))
    return new StartError('HOOKWELL_AMQP_URL: the broker refused this user, password or permission.');
  if (/NOT.ALLOWED|Expected ConnectionOpenOk/.test(cause)) {
    return new StartError('HOOKWELL_AMQP_URL: the vhost does not exist, or this user may not use it.');
  }
  if (/PRECONDITION.FAILED/.test(cause)) {
    return new StartError(`HOOKWELL_AMQP_URL: the vhost has a conflicting queue or exchange (${cause}).`);
  }
  return null;
}
