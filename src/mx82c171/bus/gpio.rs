//! The bus on single pins.

use embedded_hal::delay::DelayNs;
use embedded_hal::digital::{OutputPin, PinState};

use super::pins::SameError_or_call_with_mixed_errors;
use super::{Bus, DataPins, OutputPins, ReadBus, Register, SETUP_TIME, STROBE_TIME};
use crate::Duration;

/// A write-only bus on eleven output pins, with notRD tied high.
///
/// `DATA` is an array or a tuple of D0 to D7, and `RS` is the tuple `(RS0, RS1)`. If the pins
/// have different error types, add [`with_mixed_errors`](Self::with_mixed_errors).
#[derive(Debug)]
pub struct GpioBus<DATA, RS, WR> {
    pub(super) data: DATA,
    pub(super) select: RS,
    pub(super) not_wr: WR,
}

impl<DATA, RS0, RS1, WR> GpioBus<DATA, (RS0, RS1), WR> {
    /// Takes the pins, and moves none.
    pub const fn new(data: DATA, select: (RS0, RS1), not_wr: WR) -> Self {
        Self {
            data,
            select,
            not_wr,
        }
    }

    /// Gives the pins back.
    pub fn release(self) -> (DATA, (RS0, RS1), WR) {
        (self.data, self.select, self.not_wr)
    }
}

impl<DATA, RS0, RS1, WR> Bus for GpioBus<DATA, (RS0, RS1), WR>
where
    DATA: OutputPins<Error = WR::Error>,
    RS0: OutputPin<Error = WR::Error>,
    RS1: OutputPin<Error = WR::Error>,
    WR: OutputPin,
    DATA::Error: SameError_or_call_with_mixed_errors<WR::Error>,
    RS0::Error: SameError_or_call_with_mixed_errors<WR::Error>,
    RS1::Error: SameError_or_call_with_mixed_errors<WR::Error>,
{
    type Error = WR::Error;
    const LEAD_TIME: Duration = SETUP_TIME;

    fn write(
        &mut self,
        register: Register,
        value: u8,
        delay: &mut impl DelayNs,
    ) -> Result<(), Self::Error> {
        self.data.put(value)?;
        access(&mut self.select, register, &mut self.not_wr, delay, |_| {
            Ok(())
        })
    }

    fn raise_strobes(&mut self) -> Result<(), Self::Error> {
        self.not_wr.set_high()
    }
}

/// A bus that writes and reads, on eight [`DataPin`](super::DataPin)s and four output pins.
///
/// `DATA` is an array or a tuple of D0 to D7, and `RS` is the tuple `(RS0, RS1)`. If the pins
/// have different error types, add [`with_mixed_errors`](Self::with_mixed_errors).
///
/// The chip drives 5 V during a read. Use data pins that tolerate it, or a level shifter and
/// [`with_shifter_delay`](Self::with_shifter_delay). The data pins become inputs before notRD falls,
/// so notRD can also drive the shifter's direction pin.
#[derive(Debug)]
pub struct GpioReadBus<DATA, RS, WR, RD = WR> {
    pub(super) data: DATA,
    pub(super) select: RS,
    pub(super) not_wr: WR,
    pub(super) not_rd: RD,
    pub(super) shifter_delay: Duration,
}

impl<DATA, RS0, RS1, WR, RD> GpioReadBus<DATA, (RS0, RS1), WR, RD> {
    /// Takes the pins, and moves none.
    pub const fn new(data: DATA, select: (RS0, RS1), not_wr: WR, not_rd: RD) -> Self {
        Self {
            data,
            select,
            not_wr,
            not_rd,
            shifter_delay: Duration::from_nanos(0),
        }
    }

    /// Allows for a level shifter, or anything else that makes the chip's answer arrive late.
    ///
    /// A read samples the data lines 50 ns after notRD falls. This adds `time` to that, and waits
    /// `time` again after notRD rises, for the shifter to stop driving them. Give the shifter's
    /// longest time to change direction plus its propagation delay.
    #[must_use]
    pub const fn with_shifter_delay(mut self, time: Duration) -> Self {
        self.shifter_delay = time;
        self
    }

    /// Gives the pins back.
    pub fn release(self) -> (DATA, (RS0, RS1), WR, RD) {
        (self.data, self.select, self.not_wr, self.not_rd)
    }
}

impl<DATA, RS0, RS1, WR, RD> Bus for GpioReadBus<DATA, (RS0, RS1), WR, RD>
where
    DATA: DataPins<Error = WR::Error>,
    RS0: OutputPin<Error = WR::Error>,
    RS1: OutputPin<Error = WR::Error>,
    WR: OutputPin,
    RD: OutputPin<Error = WR::Error>,
    DATA::Error: SameError_or_call_with_mixed_errors<WR::Error>,
    RS0::Error: SameError_or_call_with_mixed_errors<WR::Error>,
    RS1::Error: SameError_or_call_with_mixed_errors<WR::Error>,
    RD::Error: SameError_or_call_with_mixed_errors<WR::Error>,
{
    type Error = WR::Error;
    const LEAD_TIME: Duration = SETUP_TIME;

    fn write(
        &mut self,
        register: Register,
        value: u8,
        delay: &mut impl DelayNs,
    ) -> Result<(), Self::Error> {
        self.data
            .visit(|pin, mask| pin.drive((value & mask != 0).into()))?;
        access(&mut self.select, register, &mut self.not_wr, delay, |_| {
            Ok(())
        })
    }

    fn raise_strobes(&mut self) -> Result<(), Self::Error> {
        self.not_wr.set_high().and(self.not_rd.set_high())
    }
}

impl<DATA, RS0, RS1, WR, RD> ReadBus for GpioReadBus<DATA, (RS0, RS1), WR, RD>
where
    DATA: DataPins<Error = WR::Error>,
    RS0: OutputPin<Error = WR::Error>,
    RS1: OutputPin<Error = WR::Error>,
    WR: OutputPin,
    RD: OutputPin<Error = WR::Error>,
{
    fn read(&mut self, register: Register, delay: &mut impl DelayNs) -> Result<u8, Self::Error> {
        self.data.visit(|pin, _| pin.float())?;
        let mut value = 0;
        let read = access(
            &mut self.select,
            register,
            &mut self.not_rd,
            delay,
            |delay| {
                wait_for_shifter(self.shifter_delay, delay);
                self.data.visit(|pin, mask| {
                    if pin.sample()? == PinState::High {
                        value |= mask;
                    }
                    Ok(())
                })
            },
        );
        wait_for_shifter(self.shifter_delay, delay);
        read.map(|()| value)
    }
}

/// With no shifter there is no call, which on some delays would cost a tick.
fn wait_for_shifter(time: Duration, delay: &mut impl DelayNs) {
    if time.nanos() > 0 {
        delay.delay_ns(time.nanos());
    }
}

/// Selects a register and pulses a strobe. An error does not cut the pulse short: a pin may have
/// moved in spite of it, and the chip's response to a short strobe is undefined.
#[inline]
fn access<P: OutputPin, D: DelayNs>(
    (rs0, rs1): &mut (
        impl OutputPin<Error = P::Error>,
        impl OutputPin<Error = P::Error>,
    ),
    register: Register,
    strobe: &mut P,
    delay: &mut D,
    before_rise: impl FnOnce(&mut D) -> Result<(), P::Error>,
) -> Result<(), P::Error> {
    rs0.set_state((register.bits() & 0b01 != 0).into())?;
    rs1.set_state((register.bits() & 0b10 != 0).into())?;
    delay.delay_ns(SETUP_TIME.nanos());
    let fell = strobe.set_low();
    delay.delay_ns(STROBE_TIME.nanos());
    fell.and_then(|()| before_rise(delay))
        .and(strobe.set_high())
}
