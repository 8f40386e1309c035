//! Input for firmware that reads a gamma record. It is packed from the documented layout, and not by
//! the library.

/// An EL5625's record. `microvolts` are those of REFL and REFH.
pub fn el5625(microvolts: [u32; 2], table: [u16; 18], vcom: u16) -> Vec<u8> {
    let mut bytes = b"GAMA\x01\x0B".to_vec();
    bytes.extend(vcom.to_le_bytes());
    bytes.extend(microvolts.map(u32::to_le_bytes).as_flattened());
    bytes.extend(table.map(u16::to_le_bytes).as_flattened());
    bytes.extend(crc32fast::hash(&bytes).to_le_bytes());
    bytes
}
