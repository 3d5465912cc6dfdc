// Two rows of text: on pins, with POLL by the busy flag, or with BACKPACK through a PCF8574.
#include <Wire.h>
#include "hd44780.h"

#ifdef BACKPACK
static void put(uint8_t ports) {
  Wire.beginTransmission(0x27);
  Wire.write(ports | 8);
  Wire.endTransmission();
}
void nibble(uint8_t rs, uint8_t value) {
  for (uint8_t i = 0; i < 3; i++) put(value << 4 | (i == 1) << 2 | rs);
}
#else
const uint8_t RS = 12, RW = 10, E = A0, DATA[] = {5, 4, 3, 2};
void nibble(uint8_t rs, uint8_t value) {
  digitalWrite(RS, rs);
  for (uint8_t i = 0; i < 4; i++) {
    pinMode(DATA[i], OUTPUT);
    digitalWrite(DATA[i], value >> i & 1);
  }
#ifdef BRIEF
  PORTC |= 1;
  PORTC &= ~1;
#else
  digitalWrite(E, HIGH);
  digitalWrite(E, LOW);
#endif
}
#endif

void ready(unsigned us) {
#ifdef POLL
  for (uint8_t pin : DATA) pinMode(pin, INPUT_PULLUP);
  digitalWrite(RS, LOW);
  digitalWrite(RW, HIGH);
  for (bool busy = true; busy;) {
    digitalWrite(E, HIGH);
    busy = digitalRead(DATA[3]);
    digitalWrite(E, LOW);
    digitalWrite(E, HIGH);
    digitalWrite(E, LOW);
  }
  digitalWrite(RW, LOW);
  delayMicroseconds(8);
#else
  delayMicroseconds(us);
#endif
}

void setup() {
#ifdef BACKPACK
  Wire.begin();
  put(0);
#else
  pinMode(RS, OUTPUT);
  pinMode(RW, OUTPUT);
  pinMode(E, OUTPUT);
#endif
  begin();
  print(0, "Hello");
  print(1, "firmware");
}

void loop() {
#ifdef AGAIN
  print(1, "firmware");
#endif
}
