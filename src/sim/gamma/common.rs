//! The public methods that both gamma chips have.

/// Declares a simulator with those methods.
macro_rules! gamma_simulator {
    ($(#[$doc:meta])+ $name:ident) => {
        use $crate::sim::engine::{Handle, Signal};
        use $crate::sim::gamma::{Part, chain::Chain, chip::CHANNELS};
        use $crate::sim::{Board, Pin, SpiBus, SpiDevice};

        $(#[$doc])+
        ///
        /// # Panics
        ///
        /// Every method that takes a `chip` panics if the chain has no such chip.
        #[derive(Clone, Debug)]
        pub struct $name {
            chain: Handle<Chain>,
            bus: SpiBus,
        }

        impl $name {
            /// A daisy chain of `chips`, just powered up, with references of 2 V and 13 V.
            ///
            /// # Panics
            ///
            /// If `chips` is 0.
            #[must_use]
            pub fn new(board: &Board, chips: usize) -> Self {
                let part = Part::$name;
                let chain = Handle::new(board, part.name(), |world, _| Chain::new(world, part, chips));
                let bus = SpiBus::new(board, part.name(), chain.get(|chain| chain.port.nets));
                Self { chain, bus }
            }

            /// The bus with ENA as its chip select, which is what a driver takes.
            #[must_use]
            pub fn spi_device(&self) -> SpiDevice {
                SpiDevice::new(self.spi_bus(), self.ena())
            }

            /// The bus on SCLK, SDI and SDO. Its settings hold for the device too.
            #[must_use]
            pub fn spi_bus(&self) -> SpiBus {
                self.bus.clone()
            }

            /// ENA of all chips. It idles high.
            #[must_use]
            pub fn ena(&self) -> Pin {
                self.chain.pin(|chain| chain.ena)
            }

            /// SCLK of all chips. It idles low.
            #[must_use]
            pub fn sclk(&self) -> Pin {
                self.chain.pin(|chain| chain.port.nets.clock)
            }

            /// SDI of the nearest chip. It idles low.
            #[must_use]
            pub fn sdi(&self) -> Pin {
                self.chain.pin(|chain| chain.port.nets.input)
            }

            /// SDO of the farthest chip.
            #[must_use]
            pub fn sdo(&self) -> Pin {
                self.chain.pin(|chain| chain.port.nets.output)
            }

            /// EXT_OSC of all chips, as an input to them. It idles low.
            #[must_use]
            pub fn ext_osc(&self) -> Pin {
                self.chain.pin(|chain| chain.oscillators.ext_osc)
            }

            /// Runs a clock on EXT_OSC, until the pin is next set.
            ///
            /// # Panics
            ///
            /// If `period_ns` is 0 or less than `high_ns`.
            pub fn start_ext_osc(&self, period_ns: u64, high_ns: u64) {
                let net = self.chain.get(|chain| chain.oscillators.ext_osc);
                let clock = Signal::periodic(self.chain.board.now_ns(), period_ns, high_ns);
                self.chain.board.world().drive_externally(net, clock);
            }

            /// Sets one chip's REFL and REFH, the low and high reference voltages.
            ///
            /// # Panics
            ///
            /// Unless 0 ≤ `low_volts` < `high_volts` ≤ 16.5.
            pub fn set_references(&self, chip: usize, low_volts: f64, high_volts: f64) {
                assert!(
                    0.0 <= low_volts && low_volts < high_volts && high_volts <= 16.5,
                    "references of {low_volts} V and {high_volts} V are not in order within 0 to 16.5 V"
                );
                let references = [low_volts, high_volts];
                self.chain.with(|chain, world| chain.chip(world, chip).set_references(references));
            }

            /// The codes in a chip's registers, from channel A to channel R.
            #[must_use]
            pub fn codes(&self, chip: usize) -> [Option<u16>; 18] {
                self.read(chip, |chip| core::array::from_fn::<_, CHANNELS, _>(|channel| chip.codes[channel]))
            }

            /// The voltages on a chip's outputs now, from OUTA to OUTR.
            ///
            /// The chip updates one output in each oscillator cycle, and moves it by 2 V at most. An
            /// output that was undefined stays `None` until it has had time to reach its new voltage
            /// from any starting point.
            #[must_use]
            pub fn output_volts(&self, chip: usize) -> [Option<f64>; 18] {
                self.read(chip, |chip| core::array::from_fn(|channel| chip.volts(channel)))
            }

            /// How many times ENA has risen.
            #[must_use]
            pub fn frame_count(&self) -> u64 {
                self.chain.get(|chain| chain.frame_count)
            }

            /// How many whole bytes were clocked in while ENA was low.
            #[must_use]
            pub fn byte_count(&self) -> u64 {
                self.chain.get(|chain| chain.port.clock_count / 8)
            }

            /// Turns the chain off and on, in no time. Every register becomes undefined.
            pub fn power_cycle(&self) {
                self.chain.with(Chain::forget);
            }

            fn read<T>(&self, chip: usize, read: impl FnOnce(&$crate::sim::gamma::chip::Chip) -> T) -> T {
                self.chain.with(|chain, world| read(chain.chip(world, chip)))
            }
        }
    };
}

pub(super) use gamma_simulator;
