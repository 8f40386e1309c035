//! The EL5625's public face.

use super::chip::{Chip, VCOM};

super::common::gamma_simulator! {
    /// A chain of EL5625 gamma references: 18 outputs and VCOM, of 11 bits each.
    ///
    /// ```
    /// use display_chips::sim::{Board, El5625};
    /// use embedded_hal::spi::SpiDevice;
    ///
    /// let board = Board::new();
    /// let gamma = El5625::new(&board, 1);
    /// gamma.spi_device().write(&[0x94, 0x00])?;
    /// board.advance_ns(7_200_000);
    /// assert_eq!((gamma.vcom_code(0), gamma.vcom_volts(0)), (Some(1024), Some(7.5)));
    /// board.assert_no_violations();
    /// # Ok::<(), display_chips::sim::HalError>(())
    /// ```
    ///
    /// It takes frames as the [`El5525`](super::El5525) does. Four things are inferred: chips chain
    /// in the same way, VCOM has the gamma outputs' transfer function, trim bits add up, and the
    /// internal oscillator runs while the control register is undefined.
    ///
    /// # Not modelled
    ///
    /// What the EL5525 leaves out, and the LDO, the VCOM amplifier's gain, a minimum width for
    /// RESET, and reading with RD_WRBAR high, for which no protocol is published.
    El5625
}

impl El5625 {
    /// RESET of all chips. It idles high, and low leaves every register undefined.
    #[must_use]
    pub fn reset(&self) -> Pin {
        self.chain
            .pin(|chain| chain.reset.expect("an EL5625 has RESET"))
    }

    /// RD_WRBAR of all chips. It idles low, and a frame during which it is high is lost.
    #[must_use]
    pub fn rd_wrbar(&self) -> Pin {
        self.chain
            .pin(|chain| chain.rd_wrbar.expect("an EL5625 has RD_WRBAR"))
    }

    /// The code in a chip's VCOM register.
    #[must_use]
    pub fn vcom_code(&self, chip: usize) -> Option<u16> {
        self.read(chip, |chip| chip.codes[VCOM])
    }

    /// The voltage on a chip's OUTCOM now. It settles as the other outputs do.
    #[must_use]
    pub fn vcom_volts(&self, chip: usize) -> Option<f64> {
        self.read(chip, |chip| chip.volts(VCOM))
    }

    /// The data in a chip's control register: D7 selects EXT_OSC, and D4 to D0 trim the band gap.
    #[must_use]
    pub fn control(&self, chip: usize) -> Option<u16> {
        self.read(chip, |chip| chip.control)
    }

    /// A chip's band gap: the typical 1.242 V, plus its trim.
    #[must_use]
    pub fn band_gap_volts(&self, chip: usize) -> Option<f64> {
        self.read(chip, Chip::band_gap_volts)
    }
}
