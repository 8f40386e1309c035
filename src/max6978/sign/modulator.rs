//! Binary-coded modulation, as a sequence of steps.

use super::pieces::{PLAIN, Piece, SMOOTH};
use super::timing::Schedule;
use super::{Error, Levels, Timing};
use crate::Duration;
use crate::input::{const_try, require};

/// The position of the dark step. It has no piece, and position 0 comes after it.
const DARK: u8 = u8::MAX;

/// Shows [`Levels`] by binary-coded modulation. It holds two copies of them, and does no I/O.
///
/// A *plane* is the frame that holds one bit of every level. Each shows for a time in proportion to
/// its bit, so that eight frames give 256 levels. One round of all the planes is a *cycle*.
///
/// Make it with `Modulator::new(TIMING)?.smooth()`. Start with `leds.shift(modulator.next_frame())`,
/// so that a frame waits for the first latch. Then do this at each alarm of a timer, in its
/// interrupt or in a task that awaits it:
///
/// ```
/// # use display_chips::max6978::{ExclusiveBus, Max6978, sign::Modulator};
/// # use embedded_hal::{delay::DelayNs, digital::OutputPin, spi::SpiBus};
/// # fn set_alarm(_: u32) {}
/// # fn now() -> u32 { 0 }
/// # fn on_alarm(mut leds: Max6978<ExclusiveBus<impl SpiBus<Error: 'static>>, impl OutputPin<Error: 'static>, 4>, mut modulator: Modulator<4>, mut deadline: u32, mut delay: impl DelayNs) -> Result<(), Box<dyn std::error::Error>> {
/// leds.latch(&mut delay)?; // shows the plane that was shifted last time
/// let step = modulator.step(now().wrapping_sub(deadline));
/// deadline = deadline.wrapping_add(step.ticks);
/// set_alarm(deadline);
/// leds.shift(modulator.next_frame())?;
/// # Ok(()) }
/// ```
///
/// - **Count from the last deadline, not from the present.** A delay after each step would add the
///   step's own time to every plane, and level 127, with its seven planes, would outshine 128.
/// - Give `latch` a [`CycleDelay`](crate::CycleDelay). [Choosing a delay](crate::manual::delays)
///   says why.
/// - The steps feed the watchdog, so they need no `keep_alive`.
/// - If `latch` fails or is dropped, repeat it before you step, or a row could get another's frame.
///   If `shift` does, go on: the next `latch` sends the frame.
///
/// # On a shared bus
///
/// `shift` and `latch` need the bus to themselves. If it is shared, lock it at each alarm, and take
/// this step in place of the one above. No first `shift` is needed.
///
/// ```
/// # use display_chips::max6978::{Max6978, sign::Modulator};
/// # use embedded_hal::{delay::DelayNs, digital::OutputPin, spi::SpiBus};
/// # fn set_alarm(_: u32) {}
/// # fn now() -> u32 { 0 }
/// # fn on_alarm(mut leds: Max6978<impl SpiBus<Error: 'static>, impl OutputPin<Error: 'static>, 4>, mut modulator: Modulator<4>, mut deadline: u32, mut delay: impl DelayNs) -> Result<(), Box<dyn std::error::Error>> {
/// let late = now().wrapping_sub(deadline); // after locking, so that the wait for the bus counts
/// leds.write(modulator.next_frame(), &mut delay)?;
/// let step = modulator.step(late); // after `write`, or every level is wrong
/// deadline = deadline.wrapping_add(step.ticks);
/// set_alarm(deadline);
/// # Ok(()) }
/// ```
#[derive(Clone, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Modulator<const N: usize, const ROWS: usize = 1> {
    schedule: Schedule,
    smooth: bool,
    /// The next frame's place among the pieces, and its row.
    position: u8,
    row: usize,
    showing_second: bool,
    /// Whether the picture that is not showing is the newer one.
    pending: bool,
    pictures: [Levels<N, ROWS>; 2],
}

/// About the frame that has just been latched. From [`Modulator::step`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
#[must_use]
pub struct Step {
    /// The timer's ticks from this deadline to the next.
    pub ticks: u32,
    /// If rows are multiplexed: it is dark, so power this row in place of the last one.
    pub new_row: Option<usize>,
    /// It came later than [`Timing::overhead`] allows, so this cycle's levels may be wrong. If
    /// that happens often, find what holds the steps up, or state a larger overhead.
    pub too_late: bool,
}

impl<const N: usize> Modulator<N> {
    /// For a sign with an output for each LED. It starts dark.
    ///
    /// # Errors
    /// [`Error::PlaneTooShort`] with the highest refresh rate that works, [`Error::RefreshTooSlow`],
    /// [`Error::BitsOutOfRange`] or [`Error::ClockOutOfRange`].
    pub const fn new(timing: Timing) -> Result<Self, Error> {
        Self::with_schedule(timing.schedule(N, 1, None))
    }
}

impl<const N: usize, const ROWS: usize> Modulator<N, ROWS> {
    /// For `ROWS` rows that share the outputs, and that your own pins power in turn.
    ///
    /// Each row starts with a dark step, in which you act on [`Step::new_row`]. `row_switching` is
    /// how long it takes from `step` until one row is fully off and the next one on: your code, and
    /// then your transistors. With too little, each row shows a faint ghost of the next. A single
    /// row has a dark step, and a `new_row`, only at the start.
    ///
    /// # Errors
    /// As [`new`](Modulator::new).
    pub const fn multiplexed(timing: Timing, row_switching: Duration) -> Result<Self, Error> {
        Self::for_length(N, timing, row_switching)
    }

    /// As [`multiplexed`](Self::multiplexed), for a chain of only `bytes`: one for each chip, or
    /// two for a 16-output part. Without rows, give a `row_switching` of 0.
    ///
    /// The steps leave time for only so many bytes, so send `&modulator.next_frame()[..bytes]` with
    /// [`shift_slice`](crate::max6978::Max6978::shift_slice) or `write_slice`.
    ///
    /// # Errors
    /// [`Error::LengthOutOfRange`], or as [`new`](Modulator::new).
    pub const fn for_length(
        bytes: usize,
        timing: Timing,
        row_switching: Duration,
    ) -> Result<Self, Error> {
        require!(bytes > 0 && bytes <= N, Error::LengthOutOfRange);
        Self::with_schedule(timing.schedule(bytes, ROWS, Some(row_switching)))
    }

    const fn with_schedule(schedule: Result<Schedule, Error>) -> Result<Self, Error> {
        Ok(Self {
            schedule: const_try!(schedule),
            smooth: false,
            position: DARK,
            row: 0,
            showing_second: false,
            pending: false,
            pictures: [Levels::new(), Levels::new()],
        })
    }

    /// Makes fades even, and keeps dim LEDs lit. Call it before the first step.
    ///
    /// Without it each plane shows in one piece, so a fade from 128 to 127 leaves an LED dark for a
    /// whole cycle. This spreads the long planes through the cycle, in 12 steps where there were 8,
    /// or fewer with fewer bits. During a fade by one level, any span of one cycle then has at most
    /// 17 levels more light than the brighter of the two, or 17 less than the dimmer.
    ///
    /// A level above 0 that is too dim for [`Timing::bits`] shows as the dimmest that they give.
    /// Every other level has the same light as before, and the cycle the same length.
    #[must_use]
    pub const fn smooth(mut self) -> Self {
        (self.smooth, self.position, self.row) = (true, DARK, 0);
        self.pictures[0].keep_lit(self.schedule.last_plane);
        self.pictures[1].keep_lit(self.schedule.last_plane);
        self
    }

    /// Copies a picture, to be shown from the start of the next cycle. So no cycle mixes two
    /// pictures. If one is already waiting, this takes its place.
    pub fn show(&mut self, levels: &Levels<N, ROWS>) {
        let picture = &mut self.pictures[usize::from(!self.showing_second)];
        picture.clone_from(levels);
        if self.smooth {
            picture.keep_lit(self.schedule.last_plane);
        }
        self.pending = true;
    }

    /// Whether the last picture given to [`show`](Self::show) still waits for its cycle.
    #[must_use]
    pub const fn is_pending(&self) -> bool {
        self.pending
    }

    /// The timer's ticks in one cycle. Planes take whole ticks, so the true refresh rate can be
    /// above the one asked for.
    #[must_use]
    pub const fn cycle_ticks(&self) -> u32 {
        self.schedule.cycle
    }

    /// Moves on by one frame. Call it once after each latch, with the timer's ticks since the
    /// deadline. If your timer cannot tell, give 0, and no step is reported as too late.
    ///
    /// A late step leaves the next deadline where it was, so that the errors of the planes cancel.
    /// There are two exceptions. A multiplexed row's dark step is never cut short, which would show
    /// a ghost. And a stall of a cycle or more is not made up for.
    #[inline]
    pub fn step(&mut self, late_ticks: u32) -> Step {
        let Schedule {
            last_plane,
            switches_rows,
            unit,
            gap,
            cycle,
            allowed_lateness,
        } = self.schedule;
        let (mut ticks, new_row) = match self.piece() {
            Some(piece) => (unit * piece.units(last_plane), None),
            None => (gap, switches_rows.then_some(self.row)),
        };
        let too_late = late_ticks > allowed_lateness;
        // The timer rounds down, so the last tick of the allowance may be partly beyond it.
        let may_ghost = new_row.is_some() && late_ticks >= allowed_lateness.max(1);
        if may_ghost || late_ticks >= cycle {
            // Count from the end of the present tick. This wraps as the timer does.
            ticks = ticks.wrapping_add(late_ticks).wrapping_add(1);
        }
        self.advance();
        Step {
            ticks,
            new_row,
            too_late,
        }
    }

    /// The frame to latch at the next deadline.
    #[inline]
    #[must_use]
    pub fn next_frame(&self) -> &[u8; N] {
        let plane = self.piece().map_or(DARK, |piece| piece.plane);
        self.pictures[usize::from(self.showing_second)].frame(plane, self.row)
    }

    #[inline]
    fn piece(&self) -> Option<&'static Piece> {
        let pieces = if self.smooth { SMOOTH } else { PLAIN };
        pieces.get(usize::from(self.position))
    }

    /// Goes to the next piece that takes any time, or to the next row's dark step.
    #[inline]
    fn advance(&mut self) {
        loop {
            self.position = self.position.wrapping_add(1);
            if self.pending && (self.position, self.row) == (0, 0) {
                self.showing_second = !self.showing_second;
                self.pending = false;
            }
            match self.piece() {
                Some(piece) if piece.units(self.schedule.last_plane) == 0 => {}
                Some(_) => return,
                // One row needs no dark step, so this goes straight on.
                None if ROWS == 1 => self.position = DARK,
                None => {
                    self.position = DARK;
                    self.row = if self.row + 1 < ROWS { self.row + 1 } else { 0 };
                    return;
                }
            }
        }
    }
}
