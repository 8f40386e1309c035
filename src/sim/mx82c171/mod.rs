//! The MX82C171.

mod chip;
mod registers;
mod replay;
mod video;

use super::engine::{Handle, Signal};
use super::{Board, Pin, VerticalBlank};
use chip::Chip;
use video::Inputs;

const NAME: &str = "MX82C171";

/// An MX82C171 palette DAC: 256 colours of 18 bits, on a parallel bus.
///
/// ```
/// use display_chips::sim::{Board, Mx82c171};
/// use embedded_hal::digital::OutputPin;
///
/// let board = Board::new();
/// let dac = Mx82c171::new(&board, 25_175_000);
/// board.advance_ns(20_000);
/// for (color_register, byte) in [(false, 16), (true, 63), (true, 0), (true, 21)] {
///     dac.rs0().set_state(color_register.into())?;
///     for (bit, mut line) in dac.data().into_iter().enumerate() {
///         line.set_state(((byte >> bit) & 1 == 1).into())?;
///     }
///     board.advance_ns(15);
///     dac.not_wr().set_low()?;
///     board.advance_ns(50);
///     dac.not_wr().set_high()?;
///     board.advance_ns(105);
/// }
/// assert_eq!(dac.palette()[16], Some([63, 0, 21]));
/// board.assert_no_violations();
/// # Ok::<(), display_chips::sim::HalError>(())
/// ```
///
/// An access with bad timing is reported and still carried out. An undefined access to the colour
/// register leaves the addressed entry undefined, or all entries if the address is undefined too.
/// Read data is taken to be valid 50 ns after notRD falls, and no longer once it rises.
///
/// # Not modelled
///
/// The outputs' turn-off delay beyond their 5 ns hold time, setup and hold of the pixel inputs and
/// notBLANK against PCLK, the colour of a snow pixel, horizontal blanking, logic levels, and the
/// DACs' errors, settling and limits. A change to the table or the mask shows at once.
#[derive(Clone, Debug)]
pub struct Mx82c171 {
    chip: Handle<Chip>,
}

impl Mx82c171 {
    /// A chip that has just powered up, so that its pixel clock needs 20 µs to settle.
    ///
    /// # Panics
    ///
    /// If `pixel_clock_hz` is 0.
    #[must_use]
    pub fn new(board: &Board, pixel_clock_hz: u32) -> Self {
        let simulator = Self {
            chip: Handle::new(board, NAME, |world, _| Chip::new(world, pixel_clock_hz)),
        };
        simulator.set_circuit(4.44e-3, 75.0);
        simulator
    }

    /// D0 to D7. They float until they are driven.
    #[must_use]
    pub fn data(&self) -> [Pin; 8] {
        core::array::from_fn(|bit| self.chip.pin(|chip| chip.data[bit]))
    }

    /// RS0. It idles low.
    #[must_use]
    pub fn rs0(&self) -> Pin {
        self.chip.pin(|chip| chip.select[0])
    }

    /// RS1. It idles low.
    #[must_use]
    pub fn rs1(&self) -> Pin {
        self.chip.pin(|chip| chip.select[1])
    }

    /// notWR. It idles high.
    #[must_use]
    pub fn not_wr(&self) -> Pin {
        self.chip.pin(|chip| chip.not_wr)
    }

    /// notRD. It idles high.
    #[must_use]
    pub fn not_rd(&self) -> Pin {
        self.chip.pin(|chip| chip.not_rd)
    }

    /// notBLANK. It idles high.
    #[must_use]
    pub fn not_blank(&self) -> Pin {
        self.chip.pin(|chip| chip.not_blank)
    }

    /// Starts frames of `period_ns`, each of which ends in `blank_ns` of vertical blanking, and
    /// returns a pin that is high during the blanking. From then on, [`snow_count`](Self::snow_count) counts.
    ///
    /// # Panics
    ///
    /// Unless 0 < `blank_ns` < `period_ns`.
    pub fn start_video(&self, period_ns: u64, blank_ns: u64) -> VerticalBlank {
        assert!(
            0 < blank_ns && blank_ns < period_ns,
            "{blank_ns} ns is no part of a {period_ns} ns frame"
        );
        let board = &self.chip.board;
        let signal = Signal::periodic(board.now_ns() + period_ns - blank_ns, period_ns, blank_ns);
        let net = self.chip.get(|chip| chip.vertical_blank);
        board.world().drive_externally(net, signal);
        VerticalBlank::new(Pin::new(board, net))
    }

    /// Changes the pixel clock, which then needs 20 µs to settle.
    ///
    /// # Panics
    ///
    /// If `hz` is 0.
    pub fn set_pixel_clock_hz(&self, hz: u32) {
        self.chip
            .with(|chip, world| chip.video.set_clock(world, hz));
    }

    /// Sets IREF and the load on each output, at first 4.44 mA and 75 Ω.
    pub fn set_circuit(&self, iref_amps: f64, load_ohms: f64) {
        self.chip
            .with(|chip, _| chip.video.volts_per_level = iref_amps / 30.0 * load_ohms);
    }

    /// Puts `index` on the pixel inputs, which start at 0.
    pub fn set_pixel(&self, index: u8) {
        self.chip.with(|chip, world| {
            chip.video.set_inputs(
                world,
                Inputs {
                    pixel: index,
                    ..chip.video.inputs
                },
            )
        });
    }

    /// Changes a palette entry without any bus access, to preload or to corrupt it.
    ///
    /// # Panics
    ///
    /// If a level is above 63.
    pub fn set_entry(&self, index: u8, color: [u8; 3]) {
        assert!(
            color.iter().all(|&level| level < 64),
            "{color:?} has a level above 63"
        );
        self.chip
            .with(|chip, _| chip.registers.palette[usize::from(index)] = Some(color));
    }

    /// The table: red, green and blue, from 0 to 63.
    #[must_use]
    pub fn palette(&self) -> [Option<[u8; 3]>; 256] {
        self.chip.get(|chip| chip.registers.palette)
    }

    /// The pixel mask.
    #[must_use]
    pub fn mask(&self) -> Option<u8> {
        self.chip.get(|chip| chip.registers.mask)
    }

    /// The address register, as the firmware would read it.
    #[must_use]
    pub fn address(&self) -> Option<u8> {
        self.chip.with(|chip, world| chip.registers.address(world))
    }

    /// The voltages on RED, GREEN and BLUE now. The pixel inputs and notBLANK are sampled on an edge
    /// of the pixel clock, and show three edges later.
    #[must_use]
    pub fn output_volts(&self) -> Option<[f64; 3]> {
        self.chip
            .with(|chip, world| chip.video.volts(&chip.registers, chip.video.shown(world)))
    }

    /// The voltages that pixel `index` would give once through the pipeline, with the mask and
    /// notBLANK as they are.
    #[must_use]
    pub fn pixel_volts(&self, index: u8) -> Option<[f64; 3]> {
        self.chip.get(|chip| {
            chip.video.volts(
                &chip.registers,
                Inputs {
                    pixel: index,
                    ..chip.video.inputs
                },
            )
        })
    }

    /// How many write strobes have ended.
    #[must_use]
    pub fn write_count(&self) -> u64 {
        self.chip.get(|chip| chip.write_count)
    }

    /// How many read strobes have ended.
    #[must_use]
    pub fn read_count(&self) -> u64 {
        self.chip.get(|chip| chip.read_count)
    }

    /// How many visible pixels had a wrong colour ("snow"). Each access to the palette spoils one
    /// pixel, which is visible outside vertical blanking while notBLANK is high. A whole colour is
    /// one access, and so is a write of the read address.
    #[must_use]
    pub fn snow_count(&self) -> u64 {
        self.chip.get(|chip| chip.snow_count)
    }

    /// Takes the chip off the board, or puts it back, newly powered up.
    ///
    /// Without it no rule is checked and nothing answers a read. The data lines keep their charge,
    /// so a read returns the last byte that the microcontroller drove.
    pub fn set_fitted(&self, fitted: bool) {
        self.chip.with(|chip, world| {
            if core::mem::replace(&mut chip.fitted, fitted) != fitted {
                chip.power_cycle(world);
            }
        });
    }

    /// Turns the chip off and on, in no time. The table and every register become undefined.
    pub fn power_cycle(&self) {
        self.chip.with(Chip::power_cycle);
    }
}
