//! `cargo xtask uf2`: a program as a file to drag onto a Pico.
//!
//! The format is at <https://github.com/microsoft/uf2>. The family numbers, and what each boot ROM
//! looks for, are in the datasheets of the RP2040 and the RP2350.

use anyhow::{Result, ensure};

use crate::cross::{self, CORTEX_M0, CORTEX_M33};
use crate::project::{CONSOLE, PICO, Project};
use crate::rig::{FLASH, Firmware};

const RP2040_FAMILY: u32 = 0xE48B_FF56;
const RP2350_ARM_SECURE_FAMILY: u32 = 0xE48B_FF59;

const PAGE_SIZE: usize = 256;
const BLOCK_SIZE: usize = 512;
const START_MAGIC: [u32; 2] = [0x0A32_4655, 0x9E5D_5157];
const END_MAGIC: u32 = 0x0AB1_6F30;
const HAS_FAMILY: u32 = 0x2000;

#[derive(clap::Args)]
pub struct Options {
    /// The console, or a program of examples/pico
    #[arg(default_value = "console")]
    pub program: String,
    /// Builds the console for the Pico 2. That build has not been run
    #[arg(long)]
    pub pico2: bool,
}

pub fn run(project: &Project, Options { program, pico2 }: &Options) -> Result<()> {
    let is_console = program == "console";
    ensure!(
        is_console || !pico2,
        "only the console builds for the Pico 2"
    );
    let (target, features, family, suffix) = match pico2 {
        false => (CORTEX_M0, &[][..], RP2040_FAMILY, ""),
        true => (
            CORTEX_M33,
            &["--no-default-features", "--features=pico2"][..],
            RP2350_ARM_SECURE_FAMILY,
            "-pico2",
        ),
    };
    let sh = project.shell_in(if is_console { CONSOLE } else { PICO })?;
    cross::cargo(&sh, target, "build")?
        .args(["--release", "--locked", "--quiet", "--bin", program])
        .args(features)
        .run()?;

    let flash = Firmware::read(&cross::program_path(project, target, program))?.flash()?;
    // The emulator has no boot ROM, so nothing else checks this.
    let starts = if *pico2 {
        has_start_block(&flash)
    } else {
        has_boot_loader(&flash)
    };
    ensure!(starts, "the boot ROM would not start this program");
    let path = project.target_dir.join(format!("{program}{suffix}.uf2"));
    sh.write_file(&path, encode(&flash, family))?;
    println!(
        "Hold BOOTSEL while you plug the Pico in, and copy this file to its drive:\n{}",
        path.display()
    );
    Ok(())
}

/// The RP2040 wants the first page to end in its CRC-32/MPEG-2. That is zlib's CRC, with the order
/// of all bits reversed and no last inversion.
fn has_boot_loader(flash: &[u8]) -> bool {
    let Some((code, crc)) = flash
        .get(..PAGE_SIZE)
        .and_then(|page| page.split_last_chunk())
    else {
        return false;
    };
    let reversed: Vec<u8> = code.iter().map(|byte| byte.reverse_bits()).collect();
    !crc32fast::hash(&reversed).reverse_bits() == u32::from_le_bytes(*crc)
}

/// The RP2350 looks for this word in the first 4 kB.
fn has_start_block(flash: &[u8]) -> bool {
    (flash.chunks(4).take(1_024)).any(|word| word == 0xFFFF_DED3_u32.to_le_bytes())
}

fn encode(flash: &[u8], family: u32) -> Vec<u8> {
    let pages = flash.chunks(PAGE_SIZE);
    let (count, size) = (pages.len() as u32, PAGE_SIZE as u32);
    let blocks = (0..).zip(pages).flat_map(|(index, page)| {
        let address = FLASH.start as u32 + index * size;
        let header = [HAS_FAMILY, address, size, index, count, family];
        let mut block: Vec<u8> = (START_MAGIC.into_iter().chain(header))
            .flat_map(u32::to_le_bytes)
            .collect();
        block.extend(page);
        block.resize(BLOCK_SIZE - 4, 0);
        block.extend(END_MAGIC.to_le_bytes());
        block
    });
    blocks.collect()
}

#[test]
fn a_short_last_page_gets_a_whole_block() {
    let file = encode(&[7; 257], RP2040_FAMILY);
    let header =
        b"UF2\nWQ]\x9E\0\x20\0\0\0\x01\0\x10\0\x01\0\0\x01\0\0\0\x02\0\0\0\x56\xFF\x8B\xE4";
    assert_eq!(file[32..288], [7; 256]);
    assert_eq!(
        file[512..],
        [&header[..], &[7], &[0; 475], b"\x30\x6F\xB1\x0A"].concat()
    );
}

#[test]
fn blank_flash_would_not_start() {
    for flash in [&[][..], &[0; 8_192], &[0xFF; 8_192]] {
        assert!(!has_boot_loader(flash) && !has_start_block(flash));
    }
}
