/*
 * Lines of a GPIO character device, by uAPI v2. Bit n of each mask and
 * level is the n-th line of the request. A failure gives -errno.
 */
#ifndef LCDRIG_LINES_H
#define LCDRIG_LINES_H

#include <linux/gpio.h>
#include <stddef.h>
#include <stdint.h>

#define MOST_LINES 32

/* A line that is in none of the masks is an input with no pull. */
struct setting {
	uint32_t outputs;
	uint32_t levels;
	uint32_t pulled_up;
	uint32_t pulled_down;
};

struct reading {
	uint32_t strobe;
	uint32_t active;
	uint32_t data;
	uint32_t hold_ns;
};

int chip_label(int chip, char label[GPIO_MAX_NAME_SIZE]);
int line_consumer(int chip, uint32_t offset, char name[GPIO_MAX_NAME_SIZE]);

/* Gives the descriptor that the other functions take. */
int lines_request(int chip, const uint32_t *offsets, size_t count,
		  const struct setting *setting);
int lines_configure(int fd, const struct setting *setting);

/* Goes through the states with one ioctl each, and holds each for a time. */
int lines_play(int fd, const uint32_t *states, size_t count,
	       uint32_t before, uint32_t hold_ns);

/* Reads words with three ioctls each: strobe on, sample, strobe off. */
int lines_sample(int fd, uint32_t *words, size_t count,
		 const struct reading *reading);

#endif
