//! The clock, the log of violations and the faults that all chips share.

use core::cell::{RefCell, RefMut};
use core::fmt;
use core::ops::RangeInclusive;
use std::{io, rc::Rc, vec::Vec};

use embedded_hal::digital::PinState;

use super::engine::{Random, World};
use super::{Delay, Fail, HalError, Pin, Reading, Summary, Violation};

/// What the chips sit on: one virtual clock, one log of violations, and HAL calls that can fail.
///
/// ```
/// use display_chips::sim::{Board, Fail};
/// use embedded_hal::{delay::DelayNs, digital::{OutputPin, PinState}};
///
/// let board = Board::new();
/// board.delay().delay_us(3);
/// assert_eq!(board.now_ns(), 3_000);
///
/// let mut pin = board.spare_pin("CS", PinState::High);
/// let fault = board.fail_call(0, Fail::AfterEffect);
/// assert_eq!(pin.set_low(), Err(fault));
/// assert_eq!(pin.level(), Some(PinState::Low));
/// ```
#[derive(Clone, Default)]
pub struct Board {
    world: Rc<RefCell<World>>,
}

impl Board {
    /// An empty board at time 0. Where a datasheet is unclear, its chips follow the first
    /// interpretation: see [`Reading`].
    #[must_use]
    pub fn new() -> Self {
        Self::default()
    }

    /// An empty board whose chips follow the second interpretation on each of these points.
    #[must_use]
    pub fn with_readings(readings: &[Reading]) -> Self {
        let board = Self::new();
        board.world().readings = readings.to_vec();
        board
    }

    /// The time on the virtual clock.
    #[must_use]
    pub fn now_ns(&self) -> u64 {
        self.world().now
    }

    /// Lets `ns` pass.
    pub fn advance_ns(&self, ns: u64) {
        self.world().advance(ns);
    }

    /// Lets time pass until `time_ns`. A time in the past changes nothing.
    pub fn advance_to_ns(&self, time_ns: u64) {
        self.world().advance_to(time_ns);
    }

    /// A delay that moves this board's clock. It is exact. [`Delay`] shows how to make it as
    /// inexact as your HAL's.
    #[must_use]
    pub fn delay(&self) -> Delay {
        Delay::new(self)
    }

    /// The `asm::delay` of cortex-m 0.7.2 to 0.7.7 and of riscv 0.16, as the `spin` of a `CycleDelay`.
    /// It loops once for every two cycles, and here a loop takes one cycle, as on a Cortex-M7. So
    /// it waits half the time asked for.
    ///
    /// # Panics
    ///
    /// If `cpu_hz` is 0.
    pub fn asm_delay(&self, cpu_hz: u32) -> impl Fn(u32) + use<> {
        assert!(cpu_hz > 0, "a processor of 0 Hz");
        let board = self.clone();
        move |cycles| {
            let loops = 1 + u64::from(cycles) / 2;
            board.advance_ns((loops * super::engine::NS_PER_SECOND).div_ceil(cpu_hz.into()));
        }
    }

    /// A pin that goes to no chip, such as another device's chip select.
    #[must_use]
    pub fn spare_pin(&self, name: &str, idle: PinState) -> Pin {
        let net = self.world().add_net(name, idle.into());
        Pin::new(self, net)
    }

    /// Makes each pin call take `ns` before it acts. With the default, 0, a driver cannot rely on
    /// slow pins in place of a wait.
    pub fn set_pin_call_ns(&self, ns: u64) {
        self.world().pin_call_ns = ns;
    }

    /// Interrupts one HAL call or wait in `one_in`, on average, for a time drawn from `length_ns`.
    /// A call is held up before it acts, and a wait after it ends.
    ///
    /// # Panics
    ///
    /// If `one_in` is 0, or the range is empty.
    pub fn set_interrupts(&self, one_in: u32, length_ns: RangeInclusive<u64>) {
        assert!(one_in > 0, "an interrupt in one call of 0");
        assert!(!length_ns.is_empty(), "{length_ns:?} is empty");
        self.world().processor.interrupts = Some((one_in.into(), length_ns));
    }

    /// Picks the sequence of interrupts and late wake-ups. The same seed gives the same run.
    pub fn set_seed(&self, seed: u64) {
        self.world().processor.luck = Random(seed);
    }

    /// Fails the test if any rule of a datasheet was broken. Make it a test's last line.
    ///
    /// It judges only the edges that have reached the chips. If bytes may still be queued, or a pulse
    /// may still be in an EL920x's filter, call [`advance_ns`](Self::advance_ns) first.
    ///
    /// # Panics
    ///
    /// If a rule was broken. The message is the [`summary`](Self::summary).
    #[track_caller]
    pub fn assert_no_violations(&self) {
        let summary = self.summary();
        assert!(summary.is_empty(), "{summary}");
    }

    /// The violations so far, grouped by rule.
    #[must_use]
    pub fn summary(&self) -> Summary {
        Summary::of(&self.world().violations)
    }

    /// The rules broken so far, oldest first.
    #[must_use]
    pub fn violations(&self) -> Vec<Violation> {
        self.world().violations.clone()
    }

    /// Forgets the violations so far.
    pub fn clear_violations(&self) {
        self.world().violations.clear();
    }

    /// How many fallible HAL calls were made on pins, PWMs and buses. A `flush` is one, and so is a
    /// whole `SpiDevice` transaction.
    #[must_use]
    pub fn call_count(&self) -> u64 {
        self.world().faults.calls
    }

    /// Makes one HAL call fail, and returns the error that it will give. With a
    /// `calls_from_now` of 0 the next call fails, with 1 the call after it. Call this again to make
    /// several calls fail.
    pub fn fail_call(&self, calls_from_now: u64, when: Fail) -> HalError {
        self.world().faults.queue(calls_from_now, when)
    }

    /// Cancels every [`fail_call`](Self::fail_call) that has not happened yet.
    pub fn clear_faults(&self) {
        self.world().faults.queued.clear();
    }

    /// Starts to record every pin for [`write_vcd`](Self::write_vcd), and drops any earlier record.
    pub fn start_recording(&self) {
        self.world().start_recording();
    }

    /// Writes the recorded waveforms as a Value Change Dump, for PulseView, sigrok-cli or GTKWave.
    ///
    /// The timescale is 1 ns. Each chip is a module with one wire per logic pin. sigrok ignores
    /// modules, so give each chip a board of its own if their pins share names. It also misses a
    /// pulse that takes no time: see [`set_pin_call_ns`](Self::set_pin_call_ns).
    ///
    /// # Errors
    ///
    /// Those of `out`, or one that says that [`start_recording`](Self::start_recording) was not
    /// called.
    pub fn write_vcd(&self, out: impl io::Write) -> io::Result<()> {
        self.world().write_vcd(out)
    }

    pub(super) fn is(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.world, &other.world)
    }

    pub(super) fn world(&self) -> RefMut<'_, World> {
        self.world.borrow_mut()
    }

    /// Runs `effect` as one fallible HAL call.
    pub(super) fn call<T>(&self, effect: impl FnOnce() -> T) -> Result<T, HalError> {
        let outcome = self.world().begin_call()?;
        let value = effect();
        outcome.map(|()| value)
    }

    pub(super) fn pin_call<T>(&self, effect: impl FnOnce(&mut World) -> T) -> Result<T, HalError> {
        self.call(|| {
            let mut world = self.world();
            let ns = world.pin_call_ns;
            world.advance(ns);
            effect(&mut world)
        })
    }
}

impl fmt::Debug for Board {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Board")
            .field("now_ns", &self.now_ns())
            .finish_non_exhaustive()
    }
}
