import { button } from '../../project/parts/button';
import { isPart } from '../../project/parts/catalog';
import { dm13a, max7219 } from '../../project/parts/led-drivers';
import { hc138, mic2981, npn, pnp, udn2981, uln2803 } from '../../project/parts/line-drivers';
import type { PartDescription } from '../../project/parts/part-description';
import { hc164, hc595, hef4794, tpic6b595 } from '../../project/parts/shift-registers';
import type { Part } from '../../project/project';
import { buttonModel } from './button';
import { hc138Model } from './hc138';
import { hc164Model } from './hc164';
import { hc595Model, tpic6b595Model } from './hc595';
import { max7219Model } from './max7219';
import { dm13aModel, hef4794Model } from './sink-register';
import type { PartModel, Socket } from './socket';
import { npnModel, pnpModel, uln2803Model } from './transistors';
import { udn2981Model } from './udn2981';

type Installer = (socket: Socket, part: Part) => void;

function modelOf<Options>(description: PartDescription<Options>, model: PartModel<Options>): Installer {
  return (socket, part) => {
    if (isPart(part, description)) model(socket, part.options);
  };
}

/** LEDs are not here: they drive nothing, and observers/light watches their pins. */
const installers: readonly Installer[] = [
  modelOf(hc595, hc595Model),
  modelOf(tpic6b595, tpic6b595Model),
  modelOf(hc164, hc164Model),
  modelOf(hef4794, hef4794Model),
  modelOf(dm13a, dm13aModel),
  modelOf(max7219, max7219Model),
  modelOf(hc138, hc138Model),
  modelOf(udn2981, udn2981Model),
  modelOf(mic2981, udn2981Model),
  modelOf(uln2803, uln2803Model),
  modelOf(npn, npnModel),
  modelOf(pnp, pnpModel),
  modelOf(button, buttonModel),
];

export function installModel(socket: Socket, part: Part): void {
  for (const install of installers) install(socket, part);
}
