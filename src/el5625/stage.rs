//! The frames that only a chain of EL5625s has. A refusal changes nothing.

use super::{Chip, Code, Control, Error, Oscillator, Trim, Word};
use crate::InputError;
use crate::gamma::{Length, Stage};

impl<const N: usize, L: Length> Stage<Chip, N, L> {
    pub(super) fn vcom_each(&mut self, codes: &[Code]) -> Result<(), InputError> {
        let encode = |&code: &_| Word::Vcom(code).encode();
        self.frame.set_each(codes, encode)
    }

    pub(super) fn vcom<E>(&mut self, chip: usize, code: Code) -> Result<(), Error<E>> {
        self.frame.set_one(chip, Word::Vcom(code).encode())
    }

    pub(super) fn control_each(&mut self, controls: &[Control]) -> Result<(), InputError> {
        let encode = |&control: &_| Word::Control(control).encode();
        self.frame.set_each(controls, encode)?;
        for (kept, new) in self.controls.iter_mut().zip(controls) {
            *kept = *new;
        }
        Ok(())
    }

    pub(super) fn oscillator<E>(
        &mut self,
        chip: usize,
        oscillator: Oscillator,
    ) -> Result<(), Error<E>> {
        self.control(chip, |old| Control { oscillator, ..old })
    }

    pub(super) fn trim<E>(&mut self, chip: usize, trim: Trim) -> Result<(), Error<E>> {
        self.control(chip, |old| Control { trim, ..old })
    }

    fn control<E>(
        &mut self,
        chip: usize,
        change: impl FnOnce(Control) -> Control,
    ) -> Result<(), Error<E>> {
        let control = self.controls.get_mut(chip).ok_or(InputError::NoSuchChip)?;
        let changed = change(*control);
        self.frame.set_one(chip, Word::Control(changed).encode())?;
        *control = changed;
        Ok(())
    }
}
