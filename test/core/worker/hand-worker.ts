import { MessageChannel, receiveMessageOnPort } from 'node:worker_threads';
import { createCrowd } from 'babylon-footfall/core';
import { serve } from '../../../plugin/core/worker/host.ts';

/** A worker that works only when `pump` is called, so that a test decides how late it is. */
export function handWorker() {
  const { port1, port2 } = new MessageChannel();
  const [main, inside] = [new EventTarget(), new EventTarget()];
  const end = (port, target) => ({
    postMessage: (message, transfer) => port.postMessage(message, transfer),
    addEventListener: (type, listener) => target.addEventListener(type, listener),
    terminate: () => port.close(),
  });
  serve(end(port2, inside), createCrowd);
  const pass = (port, target) => {
    const received = receiveMessageOnPort(port);
    if (received) target.dispatchEvent(new MessageEvent('message', { data: received.message }));
  };
  const pump = () => [pass(port2, inside), pass(port1, main)];
  queueMicrotask(pump);
  return {
    ...end(port1, main),
    pump,
    crash: (message) => main.dispatchEvent(Object.assign(new Event('error'), { message })),
  };
}
