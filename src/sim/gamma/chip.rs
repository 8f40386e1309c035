//! One chip's registers, and the sample-and-hold outputs that follow them.

use super::Part;

pub(super) const CHANNELS: usize = 18;
pub(super) const VCOM: usize = 18;
pub(super) const CONTROL: usize = 19;
pub(super) const EXTERNAL_OSCILLATOR: u16 = 1 << 7;
const BAND_GAP_VOLTS: f64 = 1.242;
const TRIM_VOLTS: [f64; 5] = [0.0135, -0.0243, 0.04374, -0.07873, 0.1417];
const CONTROL_BITS: u16 = EXTERNAL_OSCILLATOR | 0b1_1111;
const VOLTS_PER_REFRESH: f64 = 2.0;

#[derive(Clone)]
pub(super) struct Chip {
    part: Part,
    references: [f64; 2],
    pub(super) codes: [Option<u16>; VCOM + 1],
    pub(super) control: Option<u16>,
    /// The least and the most that each output can be. They meet once it is known.
    outputs: [[f64; 2]; VCOM + 1],
    cycles: u64,
}

impl Chip {
    pub(super) fn new(part: Part) -> Self {
        let references = [2.0, 13.0];
        let (codes, outputs) = ([None; VCOM + 1], [references; VCOM + 1]);
        Self {
            part,
            references,
            codes,
            control: None,
            outputs,
            cycles: 0,
        }
    }

    pub(super) fn forget(&mut self) {
        (self.codes, self.control) = ([None; VCOM + 1], None);
        self.set_references(self.references);
    }

    pub(super) fn set_references(&mut self, references: [f64; 2]) {
        self.references = references;
        for (output, code) in self.outputs.iter_mut().zip(self.codes) {
            if code.is_none() {
                *output = references;
            }
        }
    }

    /// Returns whether the word has a meaning.
    pub(super) fn take(&mut self, word: u16) -> bool {
        match decode(self.part, word) {
            Some((CONTROL, data)) => self.control = Some(data),
            Some((address, code)) => self.codes[address] = Some(code),
            None => return false,
        }
        true
    }

    /// Runs oscillator cycles, each of which refreshes one of `slots` outputs.
    pub(super) fn refresh(&mut self, cycles: u64, slots: u64) {
        if cycles == 0 {
            return;
        }
        let (before, after) = (self.cycles, self.cycles + cycles);
        self.cycles = after;
        let [low, high] = self.references;
        let steps = f64::from(1 << self.part.code_bits());
        for (address, (output, code)) in (0..).zip(self.outputs.iter_mut().zip(self.codes)) {
            let Some(code) = code else { continue };
            let turns = |cycles| (cycles + slots - 1 - address % slots) / slots;
            let reach = (turns(after) - turns(before)) as f64 * VOLTS_PER_REFRESH;
            let target = low + f64::from(code) / steps * (high - low);
            *output = output.map(|volts| approach(volts, target, reach));
        }
    }

    pub(super) fn volts(&self, address: usize) -> Option<f64> {
        let [least, most] = self.outputs[address];
        (least == most).then_some(least)
    }

    pub(super) fn selects_external_oscillator(&self) -> Option<bool> {
        self.control
            .map(|control| control & EXTERNAL_OSCILLATOR != 0)
    }

    pub(super) fn band_gap_volts(&self) -> Option<f64> {
        let control = self.control?;
        let trims = (0..)
            .zip(TRIM_VOLTS)
            .filter(|(bit, _)| (control >> bit) & 1 == 1);
        Some(BAND_GAP_VOLTS + trims.map(|(_, volts)| volts).sum::<f64>())
    }
}

/// A word's address and data, if it has a meaning.
pub(super) fn decode(part: Part, word: u16) -> Option<(usize, u16)> {
    let bits = part.code_bits();
    // The EL5525's test bit counts as an address bit here, and so is refused with the rest.
    let (address, data) = (usize::from(word >> bits), word & ((1 << bits) - 1));
    match (part, address) {
        (_, ..CHANNELS) | (Part::El5625, VCOM) => Some((address, data)),
        (Part::El5625, CONTROL) if data & !CONTROL_BITS == 0 => Some((address, data)),
        _ => None,
    }
}

fn approach(volts: f64, target: f64, reach: f64) -> f64 {
    // Rounding must not cost a step of exactly 2 V a second round.
    if (target - volts).abs() <= reach * (1.0 + 1e-9) {
        target
    } else {
        volts + reach.copysign(target - volts)
    }
}
