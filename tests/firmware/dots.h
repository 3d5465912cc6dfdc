// Starts an ST7565R, an SSD1306 or an ST7735, and draws what build.cjs expects. The includer gives the bus.
#include <stdint.h>
#ifndef WAKE_MS
#define WAKE_MS 120
#endif
static void command(uint8_t byte);
static void data(uint8_t byte);
static void pause(unsigned ms);

static void start(void) {
#if defined(ST7565R)
  static const uint8_t bytes[] = {0xa2, 0xa0, 0xc8, 0x25, 0x81, 0x20, 0x2f, 0x40};
#elif defined(SSD1306)
  static const uint8_t bytes[] = {0xae, 0x8d, 0x14, 0xa1, 0xc8, 0xda, 0x12};
#else
  static const uint8_t bytes[] = {0x3a};
  command(0x11);
  pause(WAKE_MS);
#endif
  for (unsigned i = 0; i < sizeof bytes; i++) command(bytes[i]);
#ifdef ST7735
  data(0x05);
  command(0x36);
  data(0xc0);
#endif
}

static void draw(void) {
#ifdef ST7735
  for (uint8_t axis = 0; axis < 2; axis++) {
    command(0x2a + axis);
    for (uint8_t i = 0; i < 4; i++) data(i < 3 ? 0 : axis ? 159 : 127);
  }
  command(0x2c);
  for (uint8_t y = 0; y < 160; y++)
    for (uint8_t x = 0; x < 128; x++) {
      uint16_t colour = (x < 40 ? 0xf800 : 0) | (y < 50 ? 0x07e0 : 0) | ((x ^ y) & 4 ? 0x001f : 0);
      data(colour >> 8);
      data(colour);
    }
  command(0x29);
#else
  for (uint8_t page = 0; page < 8; page++) {
    command(0xb0 | page);
    command(0x10);
    command(0x00);
    for (uint8_t x = 0; x < 128; x++) data(x * 7 + page * 29);
  }
  command(0xaf);
#endif
}
