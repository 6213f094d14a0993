import { Component, ConfigurationError, defineRegisters, type RegisterSpecs } from '@coldsim/core';
import { declareOptions } from '@coldsim/core/internal';
import { injectable } from 'inversify';
import type { SvdPeripheral } from './parse-svd.js';

/**
 * Stands in for a peripheral of an SVD file. Its registers have their names, reset values and access rules, and no
 * other behaviour.
 *
 * @example
 * ```ts
 * const peripheral = parseSvd(readFileSync('fpga.svd')).peripheral('PWM');
 * board.map(board.add('pwm', SvdStub, { peripheral }).bus, peripheral);
 * ```
 */
@injectable()
export class SvdStub extends Component<{ readonly peripheral: SvdPeripheral }> {
  readonly regs = this.registers(defineRegisters(specsOf(this.options.peripheral)));
  readonly bus = this.regs.bus;
}

declareOptions(SvdStub, ['peripheral']);

function specsOf(peripheral: SvdPeripheral | undefined): RegisterSpecs {
  if (peripheral?.registers !== undefined) return peripheral.registers;
  throw new ConfigurationError("it needs the option peripheral, such as parseSvd(bytes).peripheral('UART0')");
}
