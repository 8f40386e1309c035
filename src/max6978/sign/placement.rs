//! Which output lights which pixel, on a chain of `N` bytes with `ROWS` multiplexed rows.

use super::layout::last_output;
use super::{Bit, Error, Layout, Orientation, Tiling};
use crate::input::{const_try, require};
use crate::max6978::Led;

impl Layout {
    /// Refuses a layout that does not fit. The other private methods rely on it.
    pub(super) const fn check<const N: usize, const ROWS: usize>(&self) -> Result<(), Error> {
        let (tiles, stride) = (self.tiles() as u64, self.outputs_per_line as u64);
        let lines = self.lines as u64 * tiles;
        require!(lines > 0 && self.pixels_per_line > 0, Error::NoPixels);
        const_try!(self.check_map::<N, ROWS>());
        let line_length = match self.map {
            Some(map) => last_output(map) as u64 + 1,
            None => self.pixels_per_line as u64,
        };
        require!(stride >= line_length, Error::LinesOverlap);

        let chain = 8 * N as u64;
        let lines_run_on = self.map.is_none() && !self.has_a_line_for_each_row(ROWS);
        let (outputs, room) = if lines_run_on {
            ((lines - 1) * stride + line_length, chain * ROWS as u64)
        } else {
            ((tiles - 1) * stride + line_length, chain)
        };
        require!(
            outputs <= room && outputs <= i32::MAX as u64,
            Error::NoSuchOutput
        );
        if lines_run_on && ROWS > 1 && tiles > 1 {
            // Other tiles are boards that share the rows, in an order that only a map can tell.
            let each_is_in_one_row =
                matches!(chain.checked_rem(self.lines as u64 * stride), Some(0));
            require!(each_is_in_one_row || stride == chain, Error::TilesNeedMap);
        }
        Ok(())
    }

    const fn check_map<const N: usize, const ROWS: usize>(&self) -> Result<(), Error> {
        let Some(mut map) = self.map else {
            return Ok(());
        };
        let pixels = self.pixels_per_line as u64 * self.lines as u64;
        require!(map.len() as u64 == pixels, Error::MapLength);
        let mut used = [[0; N]; ROWS];
        while let [(output, row), rest @ ..] = map {
            require!((*row as usize) < ROWS, Error::NoSuchRow);
            const_try!(Bit::claim(*output as usize, &mut used[*row as usize]));
            map = rest;
        }
        Ok(())
    }

    /// The output of a pixel, unless that is off the sign.
    pub(super) fn bit_at<const N: usize, const ROWS: usize>(&self, x: i32, y: i32) -> Option<Bit> {
        let (tile, line, along) = self.find_line(x, y)?;
        let stride = u32::from(self.outputs_per_line);
        let (output, row) = if let Some(map) = self.map {
            let pixel = line * u32::from(self.pixels_per_line) + along;
            let &(output, row) = map.get(pixel as usize)?;
            (tile * stride + u32::from(output), row.into())
        } else if self.has_a_line_for_each_row(ROWS) {
            (tile * stride + along, line as usize)
        } else {
            // The outputs' numbers run on from each row to the next.
            ((tile * u32::from(self.lines) + line) * stride + along, 0)
        };
        let mut bit = Bit::of_output(output);
        bit.byte += row * N;
        Some(bit)
    }

    /// Every pixel, with its output.
    pub(super) fn pixels<const N: usize, const ROWS: usize>(
        self,
    ) -> impl Iterator<Item = ((i32, i32), Bit)> {
        let (width, height) = self.size();
        (0..height as i32)
            .flat_map(move |y| (0..width as i32).map(move |x| (x, y)))
            .filter_map(move |(x, y)| Some(((x, y), self.bit_at::<N, ROWS>(x, y)?)))
    }

    pub(super) fn pixel_of<const N: usize, const ROWS: usize>(
        &self,
        led: Led,
        row: usize,
    ) -> Option<(i32, i32)> {
        if led.chip() >= N || led.output() >= 8 || row >= ROWS {
            return None;
        }
        let wanted = (row * N + led.chip(), 1 << led.output());
        self.pixels::<N, ROWS>()
            .find_map(|(pixel, bit)| ((bit.byte, bit.mask) == wanted).then_some(pixel))
    }

    const fn tiles(&self) -> u32 {
        self.across as u32 * self.down as u32
    }

    /// Whether the tiles are boards that share the multiplexed rows, with line n on row n.
    const fn has_a_line_for_each_row(&self, rows: usize) -> bool {
        rows > 1 && self.is_tiled && self.lines as usize == rows
    }

    /// A pixel's tile, its line in that tile, and its place along that line.
    fn find_line(&self, x: i32, y: i32) -> Option<(u32, u32, u32)> {
        let (x, y) = (u32::try_from(x).ok()?, u32::try_from(y).ok()?);
        let (width, height) = self.size();
        if x >= width || y >= height {
            return None;
        }
        let pixel = self.orientation.place((x, y), self.tiled_size());
        let (tile, pixel) = self.find_tile(pixel)?;
        let (x, y) = self.tile_orientation.place(pixel, self.wired_size());
        let (line, mut along) = if self.lines_are_columns {
            (x, y)
        } else {
            (y, x)
        };
        if self.serpentine && line % 2 == 1 {
            along = u32::from(self.pixels_per_line) - 1 - along;
        }
        Some((tile, line, along))
    }

    /// The place in the chain of a pixel's tile, and the pixel's place in that tile.
    fn find_tile(&self, (x, y): (u32, u32)) -> Option<(u32, (u32, u32))> {
        let size @ (width, height) = self.tile_size();
        let (column, row) = (x.checked_div(width)?, y.checked_div(height)?);
        let pixel = (x - column * width, y - row * height);
        let (across, down) = (u32::from(self.across), u32::from(self.down));
        let backwards = row * across + (across - 1 - column);
        Some(match (self.tiling, row % 2) {
            (Tiling::Columns, _) => (column * down + row, pixel),
            (Tiling::Serpentine, 1) => (backwards, pixel),
            (Tiling::SerpentineUpsideDown, 1) => {
                (backwards, Orientation::Rotate180.place(pixel, size))
            }
            _ => (row * across + column, pixel),
        })
    }
}
