//! One unit's table as bytes that can be stored, and checked when they are read back.

use core::fmt;

use super::{Code, Part, References};

const SIZE: usize = 56;
const MAGIC: [u8; 4] = *b"GAMA";
const VERSION: u8 = 1;
const NO_VCOM: u16 = 0xFFFF;

/// Where each field after the magic begins.
const VERSION_AT: usize = 4;
const PART_AT: usize = 5;
const VCOM_AT: usize = 6;
const REFL_AT: usize = 8;
const REFH_AT: usize = 12;
const CODES_AT: usize = 16;
const CRC_AT: usize = 52;

/// One unit's gamma table, and on the EL5625 its VCOM, in a form to keep in flash or an EEPROM.
///
/// [`from_bytes`](Self::from_bytes) refuses bytes that are damaged or were made for another board,
/// so they never reach the chip. The desk tool writes records with `--format record`. Firmware makes
/// one with [`new`](Self::new) and [`to_bytes`](Self::to_bytes).
///
/// ```
/// use display_chips::Voltage;
/// use display_chips::el5625::{Code, Record, RecordError, References};
///
/// let references = References::new(Voltage::from_volts(1), Voltage::from_volts(15))?;
/// let table = [Code::new(700)?; 18];
/// let mut bytes = Record::new(table, &references).with_vcom(Code::new(950)?).to_bytes();
///
/// let record = Record::from_bytes(&bytes, &references)?;
/// assert_eq!((record.table(), record.vcom()), (&table, Some(Code::new(950)?)));
///
/// bytes[20] ^= 1;
/// assert_eq!(Record::from_bytes(&bytes, &references), Err(RecordError::Damaged));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// Name it as [`el5525::Record`](crate::el5525::Record) or [`el5625::Record`](crate::el5625::Record).
///
/// # The bytes
///
/// This is version 1, which every later release will read. Numbers are little-endian.
///
/// | offset | bytes | field |
/// |---|---|---|
/// | 0 | 4 | `GAMA` in ASCII |
/// | 4 | 1 | the version, 1 |
/// | 5 | 1 | the part: 10 for the EL5525, and 11 for the EL5625 |
/// | 6 | 2 | VCOM's code, or `0xFFFF` for none |
/// | 8 | 4 | REFL in microvolts |
/// | 12 | 4 | REFH in microvolts |
/// | 16 | 36 | the codes of channels A to R, 2 bytes each |
/// | 52 | 4 | the CRC-32 of bytes 0 to 51, as zlib calculates it |
///
/// A later version will keep the first five bytes and the CRC where they are.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Record<P> {
    table: [Code<P>; 18],
    pub(crate) vcom: Option<Code<P>>,
    references: References<P>,
}

impl<P: Part> Record<P> {
    /// The length of a record in bytes.
    pub const SIZE: usize = SIZE;

    /// Reads a record that was made for this part and these `references`. Bytes after the first
    /// [`SIZE`](Self::SIZE) are ignored, so a whole flash page will do.
    ///
    /// Give the references that the board was designed for, not measured ones. They must equal
    /// those in the record to the microvolt.
    ///
    /// # Errors
    /// A [`RecordError`] that says why the bytes cannot be used.
    pub fn from_bytes(bytes: &[u8], references: &References<P>) -> Result<Self, RecordError> {
        let bytes: &[u8; SIZE] = bytes.first_chunk().ok_or(RecordError::TooShort)?;
        let number = |at: usize, length: usize| little_endian(bytes, at, length);
        let has_magic = number(0, 4) == u32::from_le_bytes(MAGIC);
        match (has_magic, number(CRC_AT, 4) == checksum(bytes)) {
            (true, true) => {}
            (false, false) if is_blank(bytes) => return Err(RecordError::Blank),
            (false, false) => return Err(RecordError::NotARecord),
            _ => return Err(RecordError::Damaged),
        }
        if bytes[VERSION_AT] != VERSION {
            return Err(RecordError::UnknownVersion);
        }
        if u32::from(bytes[PART_AT]) != Code::<P>::BITS {
            return Err(RecordError::WrongPart);
        }
        if number(REFL_AT, 4) != references.low().microvolts()
            || number(REFH_AT, 4) != references.high().microvolts()
        {
            return Err(RecordError::WrongReferences);
        }

        let code = |number: u32| Code::new(number as u16).map_err(|_| RecordError::Damaged);
        // A table of zeros would link `memset`.
        let mut record = Self::new([Code::MAX; 18], references);
        for (channel, entry) in record.table.iter_mut().enumerate() {
            *entry = code(number(CODES_AT + 2 * channel, 2))?;
        }
        let vcom = number(VCOM_AT, 2);
        if vcom != u32::from(NO_VCOM) {
            record.vcom = Some(code(vcom)?);
        }
        Ok(record)
    }

    /// The codes of channels A to R, for `set_all`.
    #[must_use]
    pub const fn table(&self) -> &[Code<P>; 18] {
        &self.table
    }

    /// A record of `table`, for a board with these `references`. It has no VCOM.
    #[must_use]
    pub const fn new(table: [Code<P>; 18], references: &References<P>) -> Self {
        Self {
            table,
            vcom: None,
            references: *references,
        }
    }

    /// The bytes to store.
    #[must_use]
    pub fn to_bytes(&self) -> [u8; 56] {
        let mut bytes = [0; SIZE];
        put(&mut bytes, 0, &MAGIC);
        bytes[VERSION_AT] = VERSION;
        bytes[PART_AT] = Code::<P>::BITS as u8;
        let vcom = self.vcom.map_or(NO_VCOM, Code::get);
        put(&mut bytes, VCOM_AT, &vcom.to_le_bytes());
        let (low, high) = (self.references.low(), self.references.high());
        put(&mut bytes, REFL_AT, &low.microvolts().to_le_bytes());
        put(&mut bytes, REFH_AT, &high.microvolts().to_le_bytes());
        for (channel, code) in self.table.iter().enumerate() {
            put(
                &mut bytes,
                CODES_AT + 2 * channel,
                &code.get().to_le_bytes(),
            );
        }
        let crc = checksum(&bytes);
        put(&mut bytes, CRC_AT, &crc.to_le_bytes());
        bytes
    }
}

/// Out of line, because a Cortex-M0 needs ten instructions for each number that may be unaligned.
#[inline(never)]
fn little_endian(bytes: &[u8; SIZE], at: usize, length: usize) -> u32 {
    let field = bytes.get(at..at + length).unwrap_or_default();
    (field.iter().rev()).fold(0, |number, &byte| number << 8 | u32::from(byte))
}

fn put(bytes: &mut [u8; SIZE], at: usize, field: &[u8]) {
    for (place, byte) in bytes.iter_mut().skip(at).zip(field) {
        *place = *byte;
    }
}

fn is_blank(bytes: &[u8; SIZE]) -> bool {
    matches!(bytes[0], 0x00 | 0xFF) && bytes.iter().all(|&byte| byte == bytes[0])
}

/// The CRC that a record has if its magic is right. Damage to the magic alone then leaves a CRC
/// that fits, which tells a damaged record from other data.
fn checksum(bytes: &[u8; SIZE]) -> u32 {
    const AFTER_MAGIC: u32 = crc_32(!0, &MAGIC);
    !crc_32(AFTER_MAGIC, &bytes[VERSION_AT..CRC_AT])
}

/// Bit by bit, since a table would take a kilobyte.
const fn crc_32(mut crc: u32, mut bytes: &[u8]) -> u32 {
    const POLYNOMIAL: u32 = 0xEDB8_8320;
    while let [byte, rest @ ..] = bytes {
        crc ^= *byte as u32;
        let mut bits_left = 8;
        while bits_left > 0 {
            crc = (crc >> 1) ^ (POLYNOMIAL * (crc & 1));
            bits_left -= 1;
        }
        bytes = rest;
    }
    crc
}

/// Why [`Record::from_bytes`] refused some bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum RecordError {
    /// There are fewer than [`Record::SIZE`] bytes.
    TooShort,
    /// Every byte is `0xFF` or every byte is 0, as in memory that was never written.
    Blank,
    /// The bytes are some other data.
    NotARecord,
    /// The bytes have changed since the record was made, or only some of them were written.
    Damaged,
    /// A later release of this crate made the record, in a version that this one cannot read.
    UnknownVersion,
    /// The record is for the other gamma chip.
    WrongPart,
    /// The record is for another REFL or REFH, so its codes would give other voltages.
    WrongReferences,
}

impl fmt::Display for RecordError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::TooShort => "the record is cut short",
            Self::Blank => "the memory is blank, and holds no record",
            Self::NotARecord => "the bytes are not a gamma record",
            Self::Damaged => "the record is damaged",
            Self::UnknownVersion => "the record has a later version than this program can read",
            Self::WrongPart => "the record is for another chip",
            Self::WrongReferences => "the record is for another REFL or REFH",
        })
    }
}

impl core::error::Error for RecordError {}
