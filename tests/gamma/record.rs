//! The stored record. Its bytes are a format for good, so nothing that is pinned here may change.

use display_chips::gamma::RecordError::*;
use display_chips::{Voltage, el5525, el5625};
use proptest::prelude::*;

use crate::common::seeded;

/// Both were packed by Python's `struct` and `zlib`, from the table in the reference.
const EL5625_VERSION_1: &str = "47414d41010bb60340420f00c0e1e400ff0787070f0797061f06a7052f05b704\
                                3f04c7034f03d7025f02e7016f01f7007f000700a337fde9";
const EL5525_VERSION_1: &str = "47414d41010affff80841e00405dc600ff03c30387034b030f03d30297025b02\
                                1f02e301a7016b012f01f300b7007b003f0003003d695561";

fn bytes(hex: &str) -> Vec<u8> {
    let byte = |at| u8::from_str_radix(&hex[at..at + 2], 16).unwrap();
    (0..hex.len()).step_by(2).map(byte).collect()
}

fn references() -> el5625::References {
    el5625::References::new(Voltage::from_volts(1), Voltage::from_volts(15)).unwrap()
}

fn read(bytes: &[u8]) -> Result<el5625::Record, el5625::RecordError> {
    el5625::Record::from_bytes(bytes, &references())
}

/// The pinned record with other bytes at `at`, and a CRC that fits.
fn edited(at: usize, new: &[u8]) -> Vec<u8> {
    let mut bytes = bytes(EL5625_VERSION_1)[..52].to_vec();
    bytes[at..at + new.len()].copy_from_slice(new);
    bytes.extend(crc32fast::hash(&bytes).to_le_bytes());
    bytes
}

#[test]
fn version_1_of_the_el5625_is_read_and_written() {
    let table = std::array::from_fn(|n| el5625::Code::new(2047 - 120 * n as u16).unwrap());
    let vcom = el5625::Code::new(950).unwrap();
    let record = read(&bytes(EL5625_VERSION_1)).unwrap();
    assert_eq!((record.table(), record.vcom()), (&table, Some(vcom)));

    let made = el5625::Record::new(table, &references());
    assert_eq!(made.with_vcom(vcom).to_bytes()[..], bytes(EL5625_VERSION_1));
    assert_eq!(made.to_bytes()[..], edited(6, &[0xFF, 0xFF]));
    assert_eq!(read(&made.to_bytes()).unwrap().vcom(), None);
    assert_eq!(el5625::Record::SIZE, 56);
}

#[test]
fn version_1_of_the_el5525_is_read_and_written() {
    let volts = Voltage::from_volts;
    let references = el5525::References::new(volts(2), volts(13)).unwrap();
    let table = std::array::from_fn(|n| el5525::Code::new(1023 - 60 * n as u16).unwrap());
    let record = el5525::Record::from_bytes(&bytes(EL5525_VERSION_1), &references).unwrap();
    assert_eq!(record.table(), &table);
    let made = el5525::Record::new(table, &references);
    assert_eq!(made.to_bytes()[..], bytes(EL5525_VERSION_1));
}

#[test]
fn the_rest_of_a_flash_page_is_ignored() {
    let mut page = bytes(EL5625_VERSION_1);
    let alone = read(&page).unwrap();
    page.resize(4096, 0xFF);
    assert_eq!(read(&page), Ok(alone));
}

#[test]
fn one_flipped_bit_is_damage_and_no_two_pass() {
    let mut record = bytes(EL5625_VERSION_1);
    let flip = |record: &mut [u8], bit: usize| record[bit / 8] ^= 1 << (bit % 8);
    for first in 0..56 * 8 {
        flip(&mut record, first);
        assert_eq!(read(&record), Err(Damaged), "bit {first}");
        for second in 0..first {
            flip(&mut record, second);
            assert!(read(&record).is_err(), "bits {first} and {second}");
            flip(&mut record, second);
        }
        flip(&mut record, first);
    }
}

#[test]
fn a_short_or_half_written_record_is_refused() {
    for length in 0..56 {
        let mut part = bytes(EL5625_VERSION_1)[..length].to_vec();
        assert_eq!(read(&part), Err(TooShort));
        part.resize(56, 0xFF);
        let cause = match length {
            0 => Blank,
            1..4 => NotARecord,
            _ => Damaged,
        };
        assert_eq!(read(&part), Err(cause), "{length} bytes");
    }
}

#[test]
fn each_foreign_record_gets_its_own_error() {
    for (bytes, cause, words) in [
        (vec![0; 64], Blank, "blank"),
        (vec![0xFF; 64], Blank, "blank"),
        (vec![0x55; 64], NotARecord, "not a gamma record"),
        (edited(4, &[2]), UnknownVersion, "later version"),
        (bytes(EL5525_VERSION_1), WrongPart, "another chip"),
        (edited(8, &[0x41]), WrongReferences, "REFL"),
        (edited(12, &[0xC1]), WrongReferences, "REFH"),
        (edited(50, &2048_u16.to_le_bytes()), Damaged, "damaged"),
        (edited(6, &2048_u16.to_le_bytes()), Damaged, "damaged"),
    ] {
        assert_eq!(read(&bytes), Err(cause));
        assert!(cause.to_string().contains(words), "{cause}");
    }
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn a_record_is_read_only_if_it_would_be_written_so(
        at in 4..50_usize,
        new in any::<[u8; 2]>(),
    ) {
        let bytes = edited(at, &new.map(|byte| byte >> (at % 8)));
        if let Ok(record) = read(&bytes) {
            prop_assert_eq!(&record.to_bytes()[..], &bytes[..]);
        }
    }

    #[test]
    fn any_table_comes_back(codes in prop::array::uniform19(0..2048_u16)) {
        let [table @ .., vcom] = codes.map(|code| el5625::Code::new(code).unwrap());
        let record = el5625::Record::new(table, &references()).with_vcom(vcom);
        prop_assert_eq!(read(&record.to_bytes()), Ok(record));
    }
}
