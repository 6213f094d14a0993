import { CommBus, I2cBus, SdramController, XlBus } from '@coldsim/bus';
import type { BlockClass } from '@coldsim/core';
import { declareOptions, type OptionTable } from '@coldsim/core/internal';
import { BdmClient, ColdFireV4e } from '@coldsim/cpu';
import {
  Dspi,
  EdgePort,
  ExternalRequests,
  Fec,
  FlexCan,
  Gpio,
  I2cController,
  InterruptController,
  MultichannelDma,
  Pll,
  Psc,
  SecurityEngine,
  SliceTimer,
  SystemSram,
  UsbController,
} from '@coldsim/peripherals';

/** The options of the core and its debugger, and the chip's blocks that have none. The others declare their own. */
export const CHIP_OPTIONS: OptionTable = new WeakMap();

declareOptions(ColdFireV4e, ['engine', 'jitThreshold', 'semihosting', 'timeOfDay', 'start'], CHIP_OPTIONS);
declareOptions(BdmClient, ['frequency'], CHIP_OPTIONS);

const WITHOUT_OPTIONS: readonly BlockClass[] = [
  CommBus,
  I2cBus,
  SdramController,
  XlBus,
  Dspi,
  EdgePort,
  ExternalRequests,
  Fec,
  FlexCan,
  Gpio,
  I2cController,
  InterruptController,
  MultichannelDma,
  Pll,
  Psc,
  SecurityEngine,
  SliceTimer,
  SystemSram,
  UsbController,
];
for (const Class of WITHOUT_OPTIONS) declareOptions(Class, [], CHIP_OPTIONS);
