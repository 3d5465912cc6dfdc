// The same modules on a bare RP2040: SPI0 on GP18 and GP19, or I2C1 on GP2 and GP3.
#include "dots.h"
#define REG(address) (*(volatile uint32_t *)(address))
#define FUNCTION(pin) REG(0x40014004 + 8 * (pin))
#define SET(pin, high) (REG(high ? 0xd0000014 : 0xd0000018) = 1u << (pin))
#define SPI(offset) REG(0x4003c000 + (offset))
#define I2C(offset) REG(0x40048000 + (offset))
enum { CS = 17, DC = 20, RES = 21 };

static void pause(unsigned ms) {
  uint32_t since = REG(0x40054028);
  while (REG(0x40054028) - since <= ms * 1000) {}
}

static void put(uint8_t control, uint8_t byte) {
#ifdef SSD1306
  I2C(0x10) = control;
  I2C(0x10) = byte | 0x200;
  while (I2C(0x70) & 1) {}
#else
  SET(DC, control);
  SPI(8) = byte;
  while (SPI(12) & 0x10) {}
  (void)SPI(8);
#endif
}
static void command(uint8_t byte) { put(0x00, byte); }
static void data(uint8_t byte) { put(0x40, byte); }

void reset(void) {
#ifdef FIRST
  FIRST;
#endif
  SET(CS, 1);
  FUNCTION(CS) = FUNCTION(DC) = FUNCTION(RES) = 5;
  REG(0xd0000024) = 1 << CS | 1 << DC | 1 << RES;
  pause(1);
  SET(RES, 1);
#ifdef SSD1306
  FUNCTION(2) = FUNCTION(3) = 3;
  I2C(0x04) = 0x3c;
  I2C(0x1c) = 126;
  I2C(0x20) = 187;
  I2C(0x6c) = 1;
#else
  pause(120);
  FUNCTION(18) = FUNCTION(19) = 1;
  SPI(0x10) = 14;
  SPI(0) = 7;
  SPI(4) = 2;
  SET(CS, 0);
#endif
  start();
  draw();
  for (;;) __asm("wfi");
}

__attribute__((section(".vectors"), used)) static void *const vectors[] = {(void *)0x20042000, reset};
