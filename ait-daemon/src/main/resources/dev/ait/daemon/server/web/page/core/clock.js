import { useEffect, useState } from "preact/hooks";

/**
 * Renders again at this interval while the tab is visible, and returns the time.
 * @param {?number} milliseconds
 */
export function useClock(milliseconds) {
  const [, tick] = useState(0);
  useEffect(() => {
    if (milliseconds) {
      const timer = setInterval(() => document.hidden || tick(Date.now()), milliseconds);
      return () => clearInterval(timer);
    }
  }, [milliseconds]);
  return Date.now();
}
