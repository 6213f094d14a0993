import type { Component } from '@coldsim/core';
import { Peer, WHY_UNSAVEABLE } from './peer.js';

/**
 * Gives a block its other half, which starts and closes with it. The blocks share no base class but Component, and
 * their own hooks stay free for a subclass, as they are in every other block.
 */
export function attachPeer(block: Component, onBytes?: (bytes: Uint8Array) => void): Peer {
  const peer = block['own']('peer', new Peer(block.context, (name, action) => block['alarm'](name, action), onBytes));
  const [start, close] = [block['onStart']?.bind(block), block.close?.bind(block)];
  block['onStart'] = () => {
    peer.start();
    start?.();
  };
  block.close = () => {
    close?.();
    peer.close();
  };
  block.whyUnsaveable = () => WHY_UNSAVEABLE;
  return peer;
}
