/// Gamma 2.2 at 8 bits, with REFL at 1 V and REFH at 15 V.
pub const GAMMA_TABLE: [display_chips::el5625::Code; 18] = {
    use display_chips::{constant, el5625::Code};
    [
        constant!(Code::new(1902)), // A: grey 255, 14.002 V, code 1902
        constant!(Code::new(1668)), // B: grey 223, 12.402 V, code 1668
        constant!(Code::new(1580)), // C: grey 191, 11.801 V, code 1580
        constant!(Code::new(1463)), // D: grey 127, 11.001 V, code 1463
        constant!(Code::new(1375)), // E: grey 63, 10.399 V, code 1375
        constant!(Code::new(1317)), // F: grey 31, 10.003 V, code 1317
        constant!(Code::new(1097)), // G: grey 0, 8.499 V, code 1097
        constant!(Code::new(951)),  // H: grey 0, 7.501 V, code 951
        constant!(Code::new(731)),  // I: grey 31, 5.997 V, code 731
        constant!(Code::new(673)),  // J: grey 63, 5.601 V, code 673
        constant!(Code::new(585)),  // K: grey 127, 4.999 V, code 585
        constant!(Code::new(468)),  // L: grey 191, 4.199 V, code 468
        constant!(Code::new(380)),  // M: grey 223, 3.598 V, code 380
        constant!(Code::new(146)),  // N: grey 255, 1.998 V, code 146
        constant!(Code::new(146)),  // O: spare, 1.998 V, code 146
        constant!(Code::new(146)),  // P: spare, 1.998 V, code 146
        constant!(Code::new(146)),  // Q: spare, 1.998 V, code 146
        constant!(Code::new(146)),  // R: spare, 1.998 V, code 146
    ]
};

/// For `set_vcom`.
pub const GAMMA_VCOM: display_chips::el5625::Code = {
    use display_chips::{constant, el5625::Code};
    constant!(Code::new(951)) // VCOM: 7.501 V, code 951
};
