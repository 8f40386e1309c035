//! The button, and the LED that tells a user with no debug probe what the program is doing.

use embedded_hal::digital::{InputPin, StatefulOutputPin};

const DEBOUNCE_MS: u32 = 20;

/// A blink code is a pause and then a number of flashes, over and over.
const PAUSE_MS: u32 = 1_200;
const FLASH_PERIOD_MS: u32 = 400;
const FLASH_MS: u32 = 150;

pub struct Controls<Button, Led> {
    pub button: Button,
    pub led: Led,
}

impl<Button: InputPin, Led: StatefulOutputPin> Controls<Button, Led> {
    /// Shows a blink code of so many `flashes` until the button is pressed.
    ///
    /// The EEPROM takes only 1,000 writes. This waits for a release first, so that a jammed button
    /// cannot use them up, even if the Pico keeps restarting.
    pub fn wait_for_a_press(&mut self, flashes: u32, mut sleep_ms: impl FnMut(u32)) {
        let mut code_ms = 0;
        for pressed in [false, true] {
            let mut held_ms = 0;
            while held_ms < DEBOUNCE_MS {
                self.set_led(
                    code_ms >= PAUSE_MS && (code_ms - PAUSE_MS) % FLASH_PERIOD_MS < FLASH_MS,
                );
                sleep_ms(1);
                code_ms = (code_ms + 1) % (PAUSE_MS + flashes * FLASH_PERIOD_MS);
                let holds = self.button.is_low().is_ok_and(|low| low == pressed);
                held_ms = if holds { held_ms + 1 } else { 0 };
            }
        }
    }

    /// Call this before each reading. The LED then blinks evenly, about once a second.
    pub fn show_busy(&mut self) {
        self.led.toggle().ok();
    }

    pub fn set_led(&mut self, lit: bool) {
        self.led.set_state(lit.into()).ok();
    }
}
