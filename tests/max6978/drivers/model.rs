//! Every operation on simulated chips, beside a model of what the user asked for.

use std::array::from_fn;

use display_chips::max6978::{Error, ExclusiveBus, Led, OePwm, Status};
use display_chips::sim::{Board, Delay, HalError, Max6978 as Sim, Pin, Pwm, Reading, SpiBus};
use display_chips::{Duration, Instant};

use super::Driver;
use crate::common::assert_near;
use crate::common::board::board;

const READINGS: [Reading; 2] = [Reading::StatusOfNewPattern, Reading::WatchdogOnEachInput];

/// The open LED is on the last chip.
const OPEN_OUTPUT: u8 = 5;

const OUT5: u8 = 0x20;
const OUT6: u8 = 0x40;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Op {
    Init,
    Write(u8),
    WriteSlice(u8),
    Shift(u8),
    Latch,
    SetLed(usize, bool),
    Refresh,
    KeepAlive,
    Status,
    Scan,
    ScanAmong(u8),
    CheckLatch,
    CheckLink,
    Blank(bool),
    Brightness(u8),
}

impl Op {
    pub const EACH: [Self; 15] = [
        Self::Init,
        Self::Write(0x6C),
        Self::WriteSlice(0x6C),
        Self::Shift(0x6C),
        Self::Latch,
        Self::SetLed(9, false),
        Self::Refresh,
        Self::KeepAlive,
        Self::Status,
        Self::Scan,
        Self::ScanAmong(0xF0),
        Self::CheckLatch,
        Self::CheckLink,
        Self::Blank(true),
        Self::Brightness(9),
    ];

    /// Whether it only sets OE, which no driver awaits.
    pub fn only_sets_oe(self) -> bool {
        matches!(self, Self::Blank(_) | Self::Brightness(_))
    }

    /// Whether it ends by restoring the picture and the brightness.
    pub fn restores(self) -> bool {
        matches!(
            self,
            Self::Status | Self::Scan | Self::ScanAmong(_) | Self::CheckLatch
        )
    }

    pub fn latches(self) -> bool {
        !matches!(
            self,
            Self::Shift(_) | Self::CheckLink | Self::Blank(_) | Self::Brightness(_)
        )
    }

    pub fn sets_light(self) -> bool {
        self.restores() || matches!(self, Self::Init | Self::Blank(_) | Self::Brightness(_))
    }

    /// Whether a chip may hold `shown` on the way, if its byte of the picture is `picture`.
    pub fn may_latch(self, shown: u8, picture: u8) -> bool {
        let is_probe = shown == picture & !OUT6 | OUT5;
        shown == picture
            || match self {
                Self::Scan => shown.count_ones() <= 1,
                Self::ScanAmong(tested) => {
                    (shown & tested).count_ones() <= 1 && shown & !tested & !picture == 0
                }
                Self::Status => is_probe && picture & OUT5 != 0,
                Self::CheckLatch => is_probe,
                _ => false,
            }
    }
}

pub struct Rig<const N: usize> {
    pub board: Board,
    pub sim: Sim,
    pub delay: Delay,
    pub leds: Driver<ExclusiveBus<SpiBus>, Pin, N, OePwm<Pwm>>,
    pub frame: [u8; N],
    pwm: Pwm,
    period: Duration,
    brightness: u8,
    blanked: bool,
    /// Whether any call has asked for OE to leave the high level at which it starts.
    oe_was_set: bool,
    millis: u32,
    /// Whether a shifted frame may be waiting for its latch.
    frame_waits: bool,
}

impl<const N: usize> Rig<N> {
    pub fn new(readings: u8, period: Duration) -> Self {
        let board = board(&READINGS, readings);
        let sim = Sim::new(&board, N);
        sim.spi_bus().set_clock_hz(10_000_000);
        sim.set_open(N - 1, OPEN_OUTPUT.into(), true);
        let pwm = sim.oe_pwm(period.nanos().into(), 255);
        Self::boot(board.delay(), board, sim, pwm, period)
    }

    /// The same chips, with firmware that starts afresh.
    pub fn reboot(self) -> Self {
        Self::boot(self.delay, self.board, self.sim, self.pwm, self.period)
    }

    fn boot(delay: Delay, board: Board, sim: Sim, pwm: Pwm, period: Duration) -> Self {
        let bus = ExclusiveBus::new(sim.spi_bus());
        Self {
            leds: Driver::new(bus, sim.le()).with_oe_pwm(pwm.clone(), period),
            board,
            sim,
            delay,
            frame: [0; N],
            pwm,
            period,
            brightness: 255,
            blanked: false,
            oe_was_set: false,
            millis: 0,
            frame_waits: false,
        }
    }

    pub fn light(&self) -> u8 {
        if self.blanked || !self.oe_was_set {
            0
        } else {
            self.brightness
        }
    }

    /// Brings the model up to date.
    pub fn ask(&mut self, op: Op) {
        self.oe_was_set |= op == Op::Init || op.only_sets_oe();
        match op {
            Op::Write(seed) | Op::WriteSlice(seed) | Op::Shift(seed) => {
                self.frame = from_fn(|chip| seed.wrapping_mul(chip as u8 * 2 + 1));
            }
            Op::SetLed(led, true) => self.frame[led / 8 % N] |= 1 << (led % 8),
            Op::SetLed(led, false) => self.frame[led / 8 % N] &= !(1 << (led % 8)),
            Op::KeepAlive => self.millis += 250,
            Op::Blank(blanked) => self.blanked = blanked,
            Op::Brightness(brightness) => self.brightness = brightness,
            _ => {}
        }
    }

    /// Makes the call, and checks any answer that it gives.
    pub async fn perform(&mut self, op: Op) -> Result<(), Error<HalError, HalError, HalError>> {
        self.frame_waits |= matches!(op, Op::Shift(_));
        let (leds, delay) = (&mut self.leds, &mut self.delay);
        let open_among = |lit: u8| from_fn(|chip| lit & u8::from(chip == N - 1) << OPEN_OUTPUT);
        match op {
            Op::Init => io!(leds.init(delay))?,
            Op::Write(_) => io!(leds.write(&self.frame, delay))?,
            Op::WriteSlice(_) => io!(leds.write_slice(&self.frame, delay))?,
            Op::Shift(_) => io!(leds.shift(&self.frame))?,
            Op::Latch => io!(leds.latch(delay))?,
            Op::SetLed(led, lit) => {
                io!(leds.set_led(Led::new(led / 8 % N, (led % 8) as u8), lit, delay))?
            }
            Op::Refresh => io!(leds.refresh(delay))?,
            Op::KeepAlive => {
                if self.frame_waits {
                    // It is left alone for one interval.
                    io!(leds.keep_alive(Instant::from_millis(self.millis), delay))?;
                    self.millis += 250;
                }
                io!(leds.keep_alive(Instant::from_millis(self.millis), delay))?;
            }
            Op::CheckLatch => io!(leds.check_latch(delay))?,
            Op::CheckLink => io!(leds.check_link())?,
            Op::Blank(blanked) => leds.set_blanked(blanked)?,
            Op::Brightness(brightness) => leds.set_brightness(brightness)?,
            Op::Scan => assert_eq!(
                *io!(leds.find_open_leds(delay))?.as_frame(),
                open_among(0xFF)
            ),
            Op::ScanAmong(tested) => {
                let open = io!(leds.find_open_leds_among(&[tested; N], delay))?;
                assert_eq!(*open.as_frame(), open_among(tested));
            }
            Op::Status => {
                let expected = open_among(self.frame[N - 1]).map(|open| match open {
                    0 => Status::NoFault,
                    _ => Status::OpenLed,
                });
                assert_eq!(io!(leds.status(delay))?, expected);
            }
        }
        self.frame_waits &= !op.latches();
        Ok(())
    }

    /// Gives the PWM time to take its last duty, and checks that.
    #[track_caller]
    pub fn assert_light(&self) {
        self.board.advance_ns(self.period.nanos().into());
        assert_near(self.sim.brightness() * 255.0, self.light().into(), 0.01);
    }
}
