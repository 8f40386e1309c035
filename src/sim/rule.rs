//! The rules that the simulators enforce.

/// Declares the enum and its list from one source, so that the list cannot miss a rule.
macro_rules! rules {
    ($($(#[$doc:meta])+ $name:ident,)+) => {
        /// Something that a datasheet demands of the firmware. Each variant says what breaks it.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[non_exhaustive]
        pub enum Rule {
            $($(#[$doc])+ $name,)+
        }

        impl Rule {
            /// Every rule.
            pub const ALL: &[Self] = &[$(Self::$name),+];
        }
    };
}

rules! {
    /// The serial clock's period is under 200 ns (EL5525, EL5625), or under 52 ns at 3.3 V and
    /// 40 ns at 5 V (MAX6978).
    ClockPeriod,
    /// The serial clock is high or low for under 100 ns (EL5525, EL5625), or for under 24 ns at
    /// 3.3 V and 19 ns at 5 V (MAX6978).
    ClockWidth,
    /// Data changes less than 10 ns (EL5525, EL5625), 4 ns (MAX6978) or 15 ns (MX82C171) before the
    /// edge that takes it.
    DataSetup,
    /// Data changes less than 10 ns (EL5525, EL5625), 8 ns (MAX6978) or 15 ns (MX82C171) after the
    /// edge that takes it. SPI modes 1 and 2 do that.
    DataHold,
    /// An output is sampled before it is valid: SDO within 10 ns of SCLK falling, DOUT from 12 ns
    /// to 48 ns (32 ns at 5 V) after CLK rises, or the MX82C171's data within 50 ns of notRD falling.
    AccessTime,
    /// ENA moves, or LE rises, while the SPI bus still has bits to send.
    BusNotFlushed,
    /// A chip takes a word that its datasheet gives no meaning: an unused address, a reserved bit,
    /// or bits that are themselves undefined.
    UndefinedWord,
    /// EL5525, EL5625: SCLK is high when ENA falls, as in SPI modes 2 and 3.
    SpiMode,
    /// EL5525, EL5625: SCLK rises less than 10 ns after ENA falls.
    EnaSetup,
    /// EL5525, EL5625: ENA rises less than 10 ns after SCLK does.
    EnaHold,
    /// EL5525, EL5625: ENA rises after fewer than 16 clocks for each chip.
    ShortFrame,
    /// EL5525, EL5625: the selected external oscillator is faster than 70 kHz.
    OscillatorPeriod,
    /// EL5525, EL5625: the selected external oscillator is high or low for under 5 µs.
    OscillatorWidth,
    /// EL5525, EL5625: the selected external oscillator is high for 30 % of a cycle or less.
    OscillatorDuty,
    /// EL5625: RESET is low during a frame.
    WriteDuringReset,
    /// EL5625: RD_WRBAR is high during a frame.
    WriteInReadMode,
    /// EL920x: a CTL pulse lasts 20 to 200 µs, so the chip may or may not count it. Or the pins
    /// send a longer one, and the filter swallows it.
    CtlWidth,
    /// EL920x: CTL is at its middle level for under 10 µs between two pulses, or the filter keeps
    /// it from getting there.
    CtlRest,
    /// EL920x: a CTL pulse starts less than 1 ms after CE rises.
    CeStartup,
    /// EL920x: the power goes while CE is high.
    PowerDownWhileEnabled,
    /// EL920x: CTL stays above 4.9 V for 200 µs or less.
    ProgrammingWidth,
    /// EL920x: the programming switch applies a voltage outside 4.9 to 15.75 V.
    ProgrammingVoltage,
    /// EL920x: a pulse, a fall of CE or a loss of power comes during the 100 ms of an EEPROM write.
    ProgrammingInterrupted,
    /// EL920x: the EEPROM is written more than 1,000 times.
    EepromWear,
    /// MX82C171: notWR or notRD is low for under 50 ns.
    StrobeWidth,
    /// MX82C171: notWR and notRD are low together.
    StrobeOverlap,
    /// MX82C171: RS0 or RS1 changes less than 15 ns before a strobe falls.
    SelectSetup,
    /// MX82C171: RS0 or RS1 changes less than 15 ns after a strobe falls.
    SelectHold,
    /// MX82C171: notWR and notRD are both high for under 3 pixel clocks between two accesses, or for
    /// under 6 after a colour is read or a read address is written.
    AccessInterval,
    /// Two outputs fight. On a shared SPI bus, both drive MISO and their levels may differ. On the
    /// MX82C171, the microcontroller drives a data line while notRD is low, or within 5 ns after.
    BusContention,
    /// MX82C171: a data line that nothing drives is written or sampled.
    FloatingBus,
    /// MX82C171: the colour register is read in write mode, written in read mode, or used before
    /// any address.
    UndefinedAccess,
    /// MX82C171: the pixel clock is outside 100 kHz to 35 MHz.
    PixelClockRange,
    /// MX82C171: an access comes less than 20 µs after power-up or a change of pixel clock.
    PixelClockSettling,
    /// MAX6978: LE rises less than 15 ns (10 ns at 5 V) after CLK does.
    LeSetup,
    /// MAX6978: LE is high for under 20 ns.
    LeWidth,
}
