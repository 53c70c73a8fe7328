import { setTimeout as sleep } from 'node:timers/promises';

/** An answer that takes its time, and remembers the most calls that it had at once. */
export function slowAnswer(ms: number) {
  let open = 0;
  const answer = async () => {
    answer.mostAtOnce = Math.max(answer.mostAtOnce, ++open);
    await sleep(ms);
    open--;
    return 200;
  };
  answer.mostAtOnce = 0;
  return answer;
}
