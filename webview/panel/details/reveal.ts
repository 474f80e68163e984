/** In CSS pixels: the tabs and the first lines under them. */
const LEAST_SHOWN = 100;

/** In a narrow or low panel the tabs lie out of sight, where an answer would go unnoticed. */
export function revealDetails(): void {
  const details = document.querySelector('.details');
  if (details && details.getBoundingClientRect().top > innerHeight - LEAST_SHOWN) {
    details.scrollIntoView({ block: 'nearest' });
  }
}
