import { UsbStandardRequest as Request, type UsbSetup } from '@coldsim/bus';
import type { Endpoint, UsbUnit } from './endpoint.js';
import { contextName, type ContextRegisters } from './registers.js';

const Recipient = { Device: 0, Interface: 1, Endpoint: 2 } as const;
const Feature = { EndpointHalt: 0, RemoteWakeup: 1, TestMode: 2 } as const;
const SELF_POWERED = 1;

/** The requests of USB 2.0, chapter 9, that the controller answers or acts on without firmware. */
export class StandardRequests {
  readonly state: { address: number; wakeupEnabled: boolean };

  constructor(
    private readonly unit: UsbUnit,
    private readonly endpoints: readonly Endpoint[],
  ) {
    this.state = unit.state('device', { address: 0, wakeupEnabled: false });
  }

  /** The bytes of the data stage, a refusal, or `firmware` if the request is not for hardware. */
  answer(setup: UsbSetup): readonly number[] | 'stall' | 'firmware' {
    const { regs } = this.unit;
    if (!isStandard(setup)) return 'firmware';
    switch (setup.bRequest) {
      case Request.SetAddress:
        return setup.wValue <= 127 ? [] : 'stall';
      case Request.GetConfiguration:
        return [regs.CFGR.value];
      case Request.GetInterface: {
        const entry = this.interfaceOf(setup);
        return entry === undefined ? 'stall' : [entry.ALTSET];
      }
      case Request.GetStatus:
        return this.status(setup);
      case Request.SetFeature:
      case Request.ClearFeature:
        return this.hasFeature(setup) ? [] : 'stall';
      case Request.SynchFrame:
        return this.syncFrame(setup);
      default:
        return 'firmware';
    }
  }

  /** Carries out a request whose status stage has ended well, whoever answered it. */
  complete(setup: UsbSetup): void {
    const { bRequest, wValue, wIndex } = setup;
    if (!isStandard(setup)) return;
    if (bRequest === Request.SetAddress) this.state.address = wValue;
    if (bRequest === Request.SetFeature || bRequest === Request.ClearFeature) this.changeFeature(setup);
    if (bRequest !== Request.SetConfiguration && bRequest !== Request.SetInterface) return;
    for (const endpoint of this.endpoints.slice(1)) {
      const { IFR, SR } = endpoint.context(endpoint.regs.STAT.DIR === 1);
      if (bRequest === Request.SetConfiguration || IFR.IFNUM === wIndex) SR.HALT = endpoint.state.toggle = 0;
    }
  }

  busReset(): void {
    [this.state.address, this.state.wakeupEnabled] = [0, false];
    this.unit.regs.CFGR.value = 0;
    for (const endpoint of this.endpoints) endpoint.in.SR.HALT = endpoint.out.SR.HALT = endpoint.state.toggle = 0;
  }

  private interfaceOf({ wIndex }: UsbSetup): { ALTSET: number } | undefined {
    const { CFGR, IFR } = this.unit.regs;
    return CFGR.value === 0 ? undefined : IFR.find(({ IFNUM }) => IFNUM === wIndex);
  }

  private contextOf({ wIndex }: UsbSetup): ContextRegisters | undefined {
    const context = this.endpoints.at(wIndex & 0xf)?.context((wIndex & 0x80) !== 0);
    return context?.SR.ACTIVE ? context : undefined;
  }

  private status(setup: UsbSetup): number[] | 'stall' {
    const recipient = recipientOf(setup);
    if (recipient === Recipient.Device) return [SELF_POWERED | (this.state.wakeupEnabled ? 2 : 0), 0];
    if (recipient === Recipient.Interface) return this.interfaceOf(setup) === undefined ? 'stall' : [0, 0];
    const context = recipient === Recipient.Endpoint ? this.contextOf(setup) : undefined;
    return context === undefined ? 'stall' : [context.SR.HALT, 0];
  }

  private syncFrame(setup: UsbSetup): number[] | 'stall' {
    if (this.contextOf(setup) === undefined) return 'stall';
    const name = contextName(this.endpoints[setup.wIndex & 0xf].number, (setup.wIndex & 0x80) !== 0);
    if (name === 'EP0') return 'stall';
    const { FRMNUM } = this.unit.regs[`${name}SFR`];
    return [FRMNUM & 0xff, FRMNUM >> 8];
  }

  private hasFeature(setup: UsbSetup): boolean {
    const { wValue } = setup;
    const recipient = recipientOf(setup);
    if (recipient === Recipient.Endpoint) return wValue === Feature.EndpointHalt && this.contextOf(setup) !== undefined;
    if (recipient !== Recipient.Device) return false;
    if (wValue === Feature.TestMode) this.unit.report({ code: 'not-modelled', message: 'test modes are refused' });
    return wValue === Feature.RemoteWakeup && this.unit.regs.CFGAR.RMTWKEUP === 1;
  }

  private changeFeature(setup: UsbSetup): void {
    const on = setup.bRequest === Request.SetFeature;
    if (recipientOf(setup) === Recipient.Device) return void (this.state.wakeupEnabled = on);
    const number = setup.wIndex & 0xf;
    const context = this.contextOf(setup);
    if (context === undefined) return;
    context.SR.HALT = on ? 1 : 0;
    if (!on) this.endpoints[number].state.toggle = 0;
    this.unit.regs.EPINFO.value = (number << 1) | ((setup.wIndex >> 7) & 1);
    this.unit.raise('EPHALT');
  }
}

function isStandard({ bmRequestType }: UsbSetup): boolean {
  return (bmRequestType & 0x60) === 0;
}

function recipientOf({ bmRequestType }: UsbSetup): number {
  return bmRequestType & 0x1f;
}
