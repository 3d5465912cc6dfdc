// An HD44780 on four lines, as its datasheet starts one. The sketch gives nibble(), and may give ready().
#ifndef CLEAR_US
#define CLEAR_US 2000
#endif
void nibble(uint8_t rs, uint8_t value);
void ready(unsigned us);

static void send(uint8_t rs, uint8_t value, unsigned us = 60) {
  nibble(rs, value >> 4);
  nibble(rs, value & 15);
  ready(us);
}

static void begin() {
  delay(50);
  for (uint8_t i = 0; i < 4; i++) {
    nibble(0, i < 3 ? 3 : 2);
    delay(5);
  }
  send(0, 0x28);
  send(0, 0x0c);
  send(0, 0x06);
  send(0, 0x01, CLEAR_US);
}

static void print(uint8_t row, const char *text) {
  send(0, 0x80 | row << 6);
  for (uint8_t i = 0; i < 16; i++) send(1, *text ? *text++ : ' ');
}
