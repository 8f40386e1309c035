//! The EL5525's public face.

super::common::gamma_simulator! {
    /// A chain of EL5525 gamma references: 18 outputs of 10 bits each.
    ///
    /// ```
    /// use display_chips::sim::{Board, El5525};
    /// use embedded_hal::spi::SpiDevice;
    ///
    /// let board = Board::new();
    /// let gamma = El5525::new(&board, 1);
    /// gamma.spi_device().write(&[0x02, 0x00])?;
    /// assert_eq!(gamma.codes(0)[0], Some(512));
    /// board.advance_ns(7_200_000);
    /// assert_eq!(gamma.output_volts(0)[0], Some(7.5));
    /// board.assert_no_violations();
    /// # Ok::<(), display_chips::sim::HalError>(())
    /// ```
    ///
    /// A frame is the bits that are clocked in while ENA is low. When ENA rises, each chip acts on the
    /// 16 bits in its shift register, even if the frame was too short to replace them all. A word with
    /// no documented meaning leaves all of its chip's registers undefined.
    ///
    /// # Not modelled
    ///
    /// Offset, nonlinearity, droop, loads, the outputs' distance from the rails, heat, the internal
    /// oscillator's tolerance (it runs at 21 kHz) and its output on EXT_OSC.
    El5525
}

impl El5525 {
    /// OSC_SELECT of all chips. It idles low, for the internal oscillator.
    #[must_use]
    pub fn osc_select(&self) -> Pin {
        self.chain
            .pin(|chain| chain.osc_select.expect("an EL5525 has OSC_SELECT"))
    }
}
