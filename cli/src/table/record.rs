//! The table as the library's `Record`.

use anyhow::Result;
use display_chips::gamma::{Code, Part, Record, RecordError, References};
use display_chips::{el5525, el5625};

use super::{CHANNELS, Table};
use crate::gamma::chip::{Chip, Name};
use crate::gamma::target::Target;

impl Table {
    pub fn to_record(&self, chip: &Chip) -> Result<[u8; el5625::Record::SIZE]> {
        Ok(match chip.name {
            Name::El5525 => (self.record(chip)? as el5525::Record).to_bytes(),
            Name::El5625 => {
                let record: el5625::Record = self.record(chip)?;
                let vcom = self.vcom.map(Code::new).transpose()?;
                vcom.map_or(record, |vcom| record.with_vcom(vcom))
                    .to_bytes()
            }
        })
    }

    fn record<P: Part>(&self, chip: &Chip) -> Result<Record<P>> {
        let mut codes = [Code::MAX; CHANNELS];
        for (code, &number) in codes.iter_mut().zip(&self.codes) {
            *code = Code::new(number)?;
        }
        Ok(Record::new(codes, &References::new(chip.low, chip.high)?))
    }
}

/// Gives `None` if `bytes` are text, and not even a damaged or short record.
pub fn read(bytes: &[u8], chip: &Chip) -> Option<Result<Table>> {
    let table = parse(bytes, chip);
    let is_record = match table.as_ref().err().and_then(|error| error.downcast_ref()) {
        Some(RecordError::NotARecord) => false,
        Some(RecordError::TooShort) => bytes.starts_with(b"GAMA\x01"),
        // Text can begin with a record's first four letters, but has no zero in it.
        Some(RecordError::Damaged) => bytes.contains(&0),
        _ => true,
    };
    is_record.then_some(table)
}

fn parse(bytes: &[u8], chip: &Chip) -> Result<Table> {
    let (codes, vcom) = match chip.name {
        Name::El5525 => {
            let references = References::new(chip.low, chip.high)?;
            let record = el5525::Record::from_bytes(bytes, &references)?;
            (record.table().map(Code::get), None)
        }
        Name::El5625 => {
            let references = References::new(chip.low, chip.high)?;
            let record = el5625::Record::from_bytes(bytes, &references)?;
            (record.table().map(Code::get), record.vcom().map(Code::get))
        }
    };
    Ok(Table {
        target: Target::USUAL,
        bits: 8,
        codes,
        vcom,
        wiring: Vec::new(),
    })
}
