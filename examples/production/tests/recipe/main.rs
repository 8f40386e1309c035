//! The recipe on a simulated chip and a flash that loses power.

mod flash;

use display_chips::el5625::{Code, El5625Async, Record, RecordError};
use display_chips::sim;
use embassy_futures::block_on;
use production::{GAMMA_TABLE, GAMMA_VCOM, REFERENCES, StorageError, fetch, start, store};
use sequential_storage::cache::{Cache, CacheImpl};
use sequential_storage::map::{MapConfig, MapStorage};

use flash::{Flash, PAGE};

/// The map as a program finds it after a restart.
fn open<const WORD: usize>(
    flash: &mut Flash<WORD>,
) -> MapStorage<u8, &mut Flash<WORD>, impl CacheImpl<u8>> {
    let pages = MapConfig::new(0..2 * PAGE as u32);
    MapStorage::new(flash, pages, Cache::new_uncached())
}

/// A different table and VCOM for each `number`.
fn record(number: u16) -> Record {
    let table = std::array::from_fn(|n| Code::new(1900 - 100 * n as u16 + number).unwrap());
    Record::new(table, &REFERENCES).with_vcom(Code::new(900 + number).unwrap())
}

fn built_in() -> Record {
    Record::new(GAMMA_TABLE, &REFERENCES).with_vcom(GAMMA_VCOM)
}

/// What a chip holds after a start with this record.
fn on_chip(record: Option<Record>) -> Record {
    let board = sim::Board::new();
    let chip = sim::El5625::new(&board, 1);
    let mut gamma = El5625Async::new(chip.spi_device());
    block_on(start(&mut gamma, record.as_ref(), &mut board.delay())).unwrap();
    board.assert_no_violations();
    let code = |code: Option<u16>| Code::new(code.unwrap()).unwrap();
    Record::new(chip.codes(0).map(code), &REFERENCES).with_vcom(code(chip.vcom_code(0)))
}

fn fetched<const WORD: usize>(flash: &mut Flash<WORD>) -> Option<Record> {
    block_on(fetch(&mut open(flash))).ok()
}

/// Enough records to fill and erase each page. The power fails in every byte of every one.
fn cut_the_power_at_each_step<const WORD: usize>() {
    let mut flash = Flash::<WORD>::blank();
    let (mut old, mut erases) = (None, 0);
    for number in 0..18 {
        let new = record(number);
        let mut outcomes = Vec::new();
        'steps: for step in 0.. {
            for last_bits in [0x00, 0x5A] {
                let mut cut = flash.clone();
                (cut.power_left, cut.last_bits) = (step, last_bits);
                if block_on(store(&mut open(&mut cut), &new.to_bytes())).is_ok() {
                    erases += usize::from(step > PAGE);
                    flash = cut;
                    break 'steps;
                }
                cut.power_left = usize::MAX;
                let found = fetched(&mut cut);
                assert!([old, Some(new)].contains(&found), "record {number}, step {step}");
                if !outcomes.contains(&found) {
                    outcomes.push(found);
                    assert_eq!(on_chip(found), found.unwrap_or(built_in()));
                }
                // The line can simply send the record again.
                block_on(store(&mut open(&mut cut), &new.to_bytes())).unwrap();
            }
        }
        assert!(outcomes.contains(&old));
        flash.power_left = usize::MAX;
        assert_eq!(on_chip(fetched(&mut flash)), new);
        old = Some(new);
    }
    assert!(erases >= 2);
}

#[test]
fn a_power_cut_leaves_the_old_table_or_the_new_one() {
    cut_the_power_at_each_step::<1>(); // as on an RP2040
    cut_the_power_at_each_step::<4>(); // as on an nRF52
    cut_the_power_at_each_step::<8>(); // as on an STM32G4
}

#[test]
fn a_unit_with_no_record_gets_the_built_in_table() {
    let mut flash = Flash::<4>::blank();
    let found = block_on(fetch(&mut open(&mut flash)));
    assert_eq!(found, Err(StorageError::NothingStored));
    for filling in [0xFF, 0x00, 0xA7] {
        flash.bytes.fill(filling);
        assert_eq!(on_chip(fetched(&mut flash)), built_in());
    }
}

#[test]
fn a_record_with_no_vcom_gets_the_built_in_one() {
    let table_alone = Record::new(*record(3).table(), &REFERENCES);
    assert_eq!(on_chip(Some(table_alone)), table_alone.with_vcom(GAMMA_VCOM));
}

#[test]
fn a_bad_record_does_not_replace_a_good_one() {
    let mut flash = Flash::<4>::blank();
    block_on(store(&mut open(&mut flash), &record(1).to_bytes())).unwrap();
    let mut bytes = record(2).to_bytes();
    bytes[30] ^= 4;
    let refused = block_on(store(&mut open(&mut flash), &bytes));
    assert_eq!(refused, Err(StorageError::Record(RecordError::Damaged)));
    assert_eq!(fetched(&mut flash), Some(record(1)));
}

#[test]
fn a_write_that_worn_flash_does_not_keep_is_an_error() {
    let mut flash = Flash::<4>::blank();
    block_on(store(&mut open(&mut flash), &record(1).to_bytes())).unwrap();
    flash.worn_bits = 0x10;
    assert!(block_on(store(&mut open(&mut flash), &record(2).to_bytes())).is_err());
}

#[test]
fn the_manual_shows_this_code() {
    let manual = include_str!("../../../../docs/production.md");
    let (_, code) = include_str!("../../src/lib.rs").split_once("\n\n").unwrap();
    assert!(manual.contains(code), "copy src/lib.rs into the manual");
}
