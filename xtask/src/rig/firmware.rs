//! A linked program.

use std::fs;
use std::ops::Range;
use std::path::Path;

use anyhow::{Context, Result};
use object::Endianness;
use object::elf::PT_LOAD;
use object::read::elf::{ElfFile32, ProgramHeader};

/// The addresses of the Pico's flash.
pub const FLASH: Range<u64> = 0x1000_0000..0x1020_0000;

pub struct Firmware {
    pub elf: Vec<u8>,
}

impl Firmware {
    pub fn read(path: &Path) -> Result<Self> {
        let elf = fs::read(path).with_context(|| format!("cannot read {}", path.display()))?;
        Ok(Self { elf })
    }

    pub fn parse(&self) -> Result<ElfFile32<'_, Endianness>> {
        Ok(ElfFile32::parse(self.elf.as_slice())?)
    }

    /// The bytes that a flashing tool would write.
    pub fn flash(&self) -> Result<Vec<u8>> {
        let file = self.parse()?;
        let endian = file.endian();
        let mut flash = Vec::new();
        for segment in file.elf_program_headers() {
            let address = segment.p_paddr(endian).into();
            if segment.p_type(endian) != PT_LOAD || !FLASH.contains(&address) {
                continue;
            }
            let bytes = segment.data(endian, file.data());
            let bytes = bytes.ok().context("a segment lies outside the file")?;
            let start = (address - FLASH.start) as usize;
            let end = start + bytes.len();
            flash.resize(flash.len().max(end), 0);
            flash[start..end].copy_from_slice(bytes);
        }
        Ok(flash)
    }
}
