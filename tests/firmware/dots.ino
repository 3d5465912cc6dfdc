// A dot or colour module on hardware SPI, or an SSD1306 on I2C: by Wire, or with SOFT by hand.
#include <SPI.h>
#include <Wire.h>
#include "dots.h"
#ifndef MODE
#define MODE SPI_MODE0
#endif
#ifndef ORDER
#define ORDER MSBFIRST
#endif
#ifndef RESET_US
#define RESET_US 30
#endif
const uint8_t CS = 10, DC = 9, RES = 8;

static void pause(unsigned ms) { delay(ms); }

#if defined(SOFT)
static void line(uint8_t pin, bool high) { pinMode(pin, high ? INPUT : OUTPUT); }
static bool clockBit(bool level) {
  line(6, level);
  line(7, HIGH);
  level = digitalRead(6);
  line(7, LOW);
  return level;
}
static void put(uint8_t control, uint8_t byte) {
  const uint8_t bytes[] = {0x3c << 1, control, byte};
  line(6, LOW);
  line(7, LOW);
  for (uint8_t each : bytes) {
    for (uint8_t mask = 0x80; mask; mask >>= 1) clockBit(each & mask);
    while (clockBit(HIGH)) {}
  }
  line(6, LOW);
  line(7, HIGH);
  line(6, HIGH);
}
#elif defined(SSD1306)
static void put(uint8_t control, uint8_t byte) {
  Wire.beginTransmission(0x3c);
  Wire.write(control);
  Wire.write(byte);
  if (Wire.endTransmission() == 2) Serial.println("no answer");
}
#else
static void put(uint8_t control, uint8_t byte) {
  static uint8_t last = 1;
  if (control != last) digitalWrite(DC, last = control);
  SPI.transfer(byte);
}
#endif
static void command(uint8_t byte) { put(0x00, byte); }
static void data(uint8_t byte) { put(0x40, byte); }

void setup() {
  Serial.begin(115200);
  digitalWrite(CS, HIGH);
  pinMode(CS, OUTPUT);
  pinMode(DC, OUTPUT);
  pinMode(RES, OUTPUT);
#ifdef GLITCH
  digitalWrite(RES, HIGH);
  delay(1);
  digitalWrite(RES, LOW);
#endif
  delayMicroseconds(RESET_US);
  digitalWrite(RES, HIGH);
  delay(120);
#if defined(SSD1306)
  Wire.begin();
  Wire.setClock(400000);
#else
  SPI.begin();
  SPI.beginTransaction(SPISettings(8000000, ORDER, MODE));
  digitalWrite(CS, LOW);
#endif
  start();
  draw();
}

void loop() {
#ifdef AGAIN
  draw();
#endif
}
