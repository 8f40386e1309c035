//! Putting several chains and stand-ins on one bus.

use std::{boxed::Box, vec::Vec};

use embedded_hal::spi::Mode;

use super::controller::Controller;
use super::miso::{Member, Path};
use super::stand_in::{self, StandIn};
use super::{Miso, SpiBus};
use crate::sim::engine::Handle;
use crate::sim::{Board, Pin};

impl Board {
    /// Joins the buses of several chains into one, and returns it. Each chain then sees all the
    /// traffic, and its own `spi_bus` and `spi_device` use the shared bus too. The shared bus starts
    /// in mode 0 at 1 MHz.
    ///
    /// [`Miso`] says how each chain's output is wired. If two outputs fight while the bus reads a
    /// bit, that breaks [`Rule::BusContention`](crate::sim::Rule::BusContention) and the bit is noise.
    ///
    /// ```
    /// use display_chips::sim::{Board, El5625, Max6978, Miso};
    /// use embedded_hal::spi::SpiDevice;
    ///
    /// let board = Board::new();
    /// let (gamma, leds) = (El5625::new(&board, 1), Max6978::new(&board, 2));
    /// let bus = board.share_spi(&[
    ///     (gamma.spi_bus(), Miso::Buffer(gamma.ena())),
    ///     (leds.spi_bus(), Miso::Resistor),
    /// ]);
    /// bus.set_clock_hz(4_000_000);
    ///
    /// gamma.spi_device().write(&[0x94, 0x00])?;
    /// assert_eq!(gamma.vcom_code(0), Some(1024));
    /// assert_eq!(leds.byte_count(), 2); // The LED chain has no chip select.
    /// board.assert_no_violations();
    /// # Ok::<(), display_chips::sim::HalError>(())
    /// ```
    ///
    /// Only the buses are joined. A chain's clock or data [`Pin`] still reaches that chain alone.
    ///
    /// # Panics
    ///
    /// If a bus is already shared or has a stand-in, or if a bus or a pin is of another board. Also
    /// if a bus has been given a mode, a clock or a flipped bit, which would be lost: share it first.
    #[must_use]
    pub fn share_spi(&self, chains: &[(SpiBus, Miso)]) -> SpiBus {
        let shared = SpiBus::with_members(self, Vec::new());
        for (bus, miso) in chains {
            let has_foreign_pin = matches!(miso, Miso::Buffer(pin) if !self.is(&pin.board));
            assert!(
                self.is(bus.board()) && !has_foreign_pin,
                "a bus or a pin is of another board"
            );
            let member = bus.controller().get(|spi| match spi.members[..] {
                [member] if !spi.is_shared => member,
                _ => panic!("a bus is already shared"),
            });
            assert!(
                bus.controller().get(Controller::is_as_made),
                "a bus has settings that sharing would lose: share it first, and then set it up"
            );
            bus.drain();
            bus.controller.replace(shared.controller());
            shared.add_member(Member {
                to_miso: miso.into(),
                ..member
            });
        }
        shared
    }
}

impl SpiBus {
    /// Adds a stand-in for a device of your own, such as a flash chip, and returns its chip select.
    /// The stand-in listens, and drives MISO, only while that pin is low. It checks no timing.
    ///
    /// `answer` is given the bytes that the stand-in has received since its chip select fell, and
    /// returns the next byte to send. It is called when the chip select falls, and after each byte.
    ///
    /// ```
    /// use display_chips::sim::{Board, Max6978, Miso};
    /// use embedded_hal::spi::{MODE_0, SpiDevice};
    /// use embedded_hal_bus::spi::ExclusiveDevice;
    ///
    /// let board = Board::new();
    /// let bus = board.share_spi(&[(Max6978::new(&board, 1).spi_bus(), Miso::Resistor)]);
    /// let select = bus.add_stand_in(MODE_0, |received| match received {
    ///     [0x9F] => 0xEF, // the answer to "read the maker's ID"
    ///     _ => 0x00,
    /// });
    ///
    /// let mut bytes = [0x9F, 0x00];
    /// ExclusiveDevice::new_no_delay(bus, select)?.transfer_in_place(&mut bytes)?;
    /// assert_eq!(bytes, [0x00, 0xEF]);
    /// board.assert_no_violations();
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Panics
    ///
    /// Later, if `answer` uses the board or anything on it.
    #[must_use]
    pub fn add_stand_in(&self, mode: Mode, answer: impl FnMut(&[u8]) -> u8 + 'static) -> Pin {
        let device = Handle::new(self.board(), stand_in::NAME, |world, _| {
            StandIn::new(world, mode, Box::new(answer))
        });
        self.add_member(Member {
            name: stand_in::NAME,
            nets: device.get(|device| device.nets),
            to_miso: Path::Wire,
        });
        device.pin(|device| device.select)
    }

    fn add_member(&self, member: Member) {
        self.drain();
        self.controller().with(|spi, world| {
            spi.members.push(member);
            spi.is_shared = true;
            spi.set_clock(world, false);
        });
    }
}
